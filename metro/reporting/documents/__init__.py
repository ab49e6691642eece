"""From one executed notebook to its HTML, Word and PDF documents."""
