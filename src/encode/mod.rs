//! The `encode` stage of the pipeline.
