//! UGRID files and their side files.

mod flavours;
