"""The predefined names and methods. They follow standard JavaScript, and can all be overwritten."""
