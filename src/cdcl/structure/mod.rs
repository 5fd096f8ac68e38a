//! Reasoning that resolution is bad at.
