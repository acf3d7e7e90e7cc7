//! UGRID files and their side files.

mod flavours;
mod other_programs;
mod reading;
mod samples;
mod side_files;
mod surfaces;
mod writing;
