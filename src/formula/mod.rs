//! The `formula` stage of the pipeline.
