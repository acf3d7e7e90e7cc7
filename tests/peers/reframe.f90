! Reads ours.r8.ugrid as a Fortran solver does, and writes it again with one record for each array.
program reframe
  implicit none
  integer :: counts(7), unit
  real(kind(1d0)), allocatable :: xyz(:, :)
  integer, allocatable :: faces(:), ids(:), cells(:)

  open (newunit=unit, file='ours.r8.ugrid', form='unformatted', convert='big_endian', status='old')
  read (unit) counts
  allocate (xyz(3, counts(1)), faces(sum([3, 4]*counts(2:3))), ids(sum(counts(2:3))))
  allocate (cells(sum([4, 5, 6, 8]*counts(4:7))))
  read (unit) xyz, faces, ids, cells
  close (unit)

  open (newunit=unit, file='theirs.lr8.ugrid', form='unformatted', convert='little_endian')
  write (unit) counts
  write (unit) xyz
  write (unit) faces
  write (unit) ids
  write (unit) cells
  close (unit)

  open (newunit=unit, file='theirs.ugrid')
  write (unit, *) counts, xyz, faces, ids, cells
  close (unit)
end program
