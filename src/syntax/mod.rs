//! The `syntax` stage of the pipeline.
