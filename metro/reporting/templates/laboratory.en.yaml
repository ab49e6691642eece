# What goes on every protocol. In a study, name this file: laboratory: ../laboratory.yaml
# A key left blank is left out.
name:
address:
accreditation:
contacts:

# Files beside this one. The logo is a PNG or JPEG picture. Restyle the document in Word.
logo:
styles: styles.docx

# Entries for the studies that do not give their own.
about:
  place:
  approver:
    position:
    name:
