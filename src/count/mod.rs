//! The `count` stage of the pipeline.
