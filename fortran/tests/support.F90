! The tests are built once for each pair of kinds, INTEGER_KIND and REAL_KIND.
module support
  use, intrinsic :: iso_fortran_env, only: int32, int64, real32, real64
  use meshferry
  implicit none

  integer, parameter :: ik = INTEGER_KIND, rk = REAL_KIND
  character(4096) :: root
  character(300) :: message
  integer :: stat

contains

  subroutine expect(condition, what)
    logical, intent(in) :: condition
    character(*), intent(in) :: what

    if (condition) return
    print '(4a)', 'failed: ', what, '; last message: ', trim(message)
    error stop 1
  end subroutine

  ! The last call set stat and message to these.
  subroutine expect_failure(status, phrase)
    integer(int32), intent(in) :: status
    character(*), intent(in) :: phrase

    call expect(stat == status .and. index(message, phrase) > 0, phrase)
    stat = -1
    message = ''
  end subroutine

  ! Trailing blanks count.
  subroutine expect_text(text, expected)
    character(*), intent(in) :: text, expected

    call expect(len(text) == len(expected) .and. text == expected, '"'//text//'" is not "'//expected//'"')
  end subroutine

  logical function same(found, expected)
    integer(ik), intent(in) :: found(:)
    integer, intent(in) :: expected(:)

    same = size(found) == size(expected)
    if (same) same = all(found == expected)
  end function

  logical function near(found, expected)
    real(rk), intent(in) :: found(:)
    real, intent(in) :: expected(:)

    near = size(found) == size(expected)
    if (near) near = all(abs(real(found) - expected) < 1e-5)
  end function

  subroutine put(path, text)
    character(*), intent(in) :: path, text
    integer :: unit

    open (newunit=unit, file=path, status='replace')
    write (unit, '(a)') text
    close (unit)
  end subroutine
end module
