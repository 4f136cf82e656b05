"""What Streamlit executes, from the top, each time that a page is shown."""

from boundbook.dashboard import frame

frame.show()
