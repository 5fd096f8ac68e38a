//! Shows a search in names.
