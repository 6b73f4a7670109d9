"""Reads a PDF that the designer attaches to a document, as the pages that a viewer shows and prints."""

from manualgen.base.errors import InputError
from manualgen.content.document import Attached
from manualgen.ship.input_file import InputFile


def read_attachment(file: InputFile) -> Attached:
    """The PDF as plain pages, with nothing active in them. Raises InputError if it cannot be attached."""
    # The PDF libraries are slow to load, and most ships have no attachment.
    from manualgen.inputs.flat_pdf.pages import flattened
    from manualgen.inputs.flat_pdf.parts import NotKept

    content = file.content()
    cure = "Open it in a PDF viewer, print it to a new PDF file, and attach that file."
    try:
        return flattened(content)
    except NotKept as error:
        raise InputError(f"{file.path}: {error}. {error.cure or cure}") from None
    except Exception as error:  # pypdf has no one error type for all that can be wrong in a file
        raise InputError(f"{file.path}: cannot be read as a PDF: {str(error).rstrip('.')}. {cure}") from None
