"""Reports and chapters: running the templates, drawing the figures and writing the documents."""
