//! The engine that runs specifications on a model: values in, values out.
