!> The laws of magnetic hysteresis, for Fortran 2008 and later. Compile this file with your program,
!> and link the C library.
!>
!> Everything is in SI. The caller owns every array, and so the history: a state of zeros is
!> demagnetised, and a step is kept by passing its new state as the next one's old state. Any number
!> of threads may use one law at once.
module remanence
  use, intrinsic :: iso_c_binding
  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_positive_inf
  implicit none
  private
  public :: remanence_version, remanence_load, remanence_parse, remanence_free
  public :: remanence_state_size, remanence_h_from_b, remanence_b_from_h

  !> The code of a call that succeeded.
  integer, parameter, public :: remanence_ok = 0
  !> A file or an argument cannot be used. No array was written.
  integer, parameter, public :: remanence_bad_input = 1
  !> The law found no answer at some points.
  integer, parameter, public :: remanence_not_converged = 2
  !> An allocation failed.
  integer, parameter, public :: remanence_out_of_memory = 3
  !> A fault in the library.
  integer, parameter, public :: remanence_internal_error = 4

  !> The status of a point whose answer is the law's.
  integer, parameter, public :: remanence_point_ok = 0
  !> Usable, but the law had to hold its slope positive.
  integer, parameter, public :: remanence_point_guarded = 1
  !> No answer. The point's outputs must not be used.
  integer, parameter, public :: remanence_point_failed = 2

  !> A magnetic constitutive law. It holds no history. Copies refer to the same law: free only one.
  type, public :: remanence_law
    private
    type(c_ptr) :: handle = c_null_ptr
  end type

  abstract interface
    integer(c_int) function c_step(law, n_points, n_components, time_step, field, old_state, &
                                   conjugate, tangent, new_state, loss, status) bind(c)
      import
      type(c_ptr), value :: law, tangent, loss, status
      integer(c_size_t), value :: n_points
      integer(c_int), value :: n_components
      real(c_double), value :: time_step
      real(c_double), intent(in) :: field(*), old_state(*)
      real(c_double), intent(inout) :: conjugate(*), new_state(*)
    end function

    integer(c_int) function c_make(text, law) bind(c)
      import
      character(kind=c_char), intent(in) :: text(*)
      type(c_ptr), intent(out) :: law
    end function

    type(c_ptr) function c_text() bind(c)
      import
    end function
  end interface

  procedure(c_step), bind(c, name="remanence_h_from_b") :: c_h_from_b
  procedure(c_step), bind(c, name="remanence_b_from_h") :: c_b_from_h
  procedure(c_make), bind(c, name="remanence_load") :: c_load
  procedure(c_make), bind(c, name="remanence_parse") :: c_parse
  procedure(c_text), bind(c, name="remanence_version") :: c_version
  procedure(c_text), bind(c, name="remanence_error_message") :: c_error_message

  interface
    subroutine c_free(law) bind(c, name="remanence_free")
      import
      type(c_ptr), value :: law
    end subroutine

    integer(c_int) function c_state_size(law, n_components, n_states) &
      bind(c, name="remanence_state_size")
      import
      type(c_ptr), value :: law
      integer(c_int), value :: n_components
      integer(c_size_t), intent(inout) :: n_states
    end function

    integer(c_size_t) function c_strlen(text) bind(c, name="strlen")
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  !> The library's version, as MAJOR.MINOR.PATCH.
  function remanence_version() result(version)
    character(:), allocatable :: version

    call copy_text(c_version(), version)
  end function

  !> Reads a material file, or looks up a built-in name. Warnings go to standard error.
  subroutine remanence_load(file_or_name, law, code, message)
    character(*), intent(in) :: file_or_name !< trailing blanks do not count
    type(remanence_law), intent(out) :: law !< for remanence_free
    integer, intent(out) :: code !< remanence_ok, or the kind of error
    character(*), intent(out), optional :: message !< an error's place, cause and remedy

    code = c_load(trim(file_or_name)//c_null_char, law%handle)
    call explain(code, message)
  end subroutine

  !> Like remanence_load, from the text of a material file.
  subroutine remanence_parse(text, law, code, message)
    character(*), intent(in) :: text !< with new_line("a") between its lines
    type(remanence_law), intent(out) :: law
    integer, intent(out) :: code
    character(*), intent(out), optional :: message

    code = c_parse(text//c_null_char, law%handle)
    call explain(code, message)
  end subroutine

  !> Releases a law, if it was loaded.
  subroutine remanence_free(law)
    type(remanence_law), intent(inout) :: law

    call c_free(law%handle)
    law%handle = c_null_ptr
  end subroutine

  !> Gives the number of reals in one point's state, which is 0 for a law without memory.
  subroutine remanence_state_size(law, n_components, n_states, code, message)
    type(remanence_law), intent(in) :: law
    integer, intent(in) :: n_components !< 1, 2 or 3; an error if the law cannot have that many
    integer, intent(out) :: n_states
    integer, intent(out) :: code
    character(*), intent(out), optional :: message
    integer(c_size_t) :: found

    found = 0
    code = c_state_size(law%handle, int(n_components, c_int), found)
    n_states = int(found)
    call explain(code, message)
  end subroutine

  !> Takes one step to a given B at many points, as a solver for a vector potential needs. The shape
  !> of B sets n, the number of components, and that of every other array is checked. No output may
  !> overlap another array, and the optional ones must be contiguous.
  subroutine remanence_h_from_b(law, B, old_state, H, new_state, code, dH_dB, time_step, loss, &
                                status, message)
    type(remanence_law), intent(in) :: law
    real(c_double), intent(in), contiguous :: B(:, :) !< (n, n_points), in T, at the step's end
    real(c_double), intent(in), contiguous :: old_state(:, :) !< (n_states, n_points), at its start
    real(c_double), intent(inout), contiguous :: H(:, :) !< (n, n_points), in A/m
    real(c_double), intent(inout), contiguous :: new_state(:, :) !< (n_states, n_points)
    !> After remanence_not_converged, the points that did not fail have their answers.
    integer, intent(out) :: code
    !> (n, n, n_points); entry (i, j, p) is dH_i / dB_j. With hysteresis it is not symmetric.
    real(c_double), intent(inout), optional :: dH_dB(:, :, :)
    real(c_double), intent(in), optional :: time_step !< in s; quasi-static if it is absent
    real(c_double), intent(inout), optional :: loss(:) !< J/m^3 in this step
    integer(c_int), intent(inout), optional :: status(:) !< remanence_point_ok and so on
    character(*), intent(out), optional :: message

    call step(.true., law, B, old_state, H, new_state, code, dH_dB, time_step, loss, status, &
              message)
  end subroutine

  !> Like remanence_h_from_b, to a given H, as a solver for a scalar potential needs.
  subroutine remanence_b_from_h(law, H, old_state, B, new_state, code, dB_dH, time_step, loss, &
                                status, message)
    type(remanence_law), intent(in) :: law
    real(c_double), intent(in), contiguous :: H(:, :), old_state(:, :)
    real(c_double), intent(inout), contiguous :: B(:, :), new_state(:, :)
    integer, intent(out) :: code
    real(c_double), intent(inout), optional :: dB_dH(:, :, :)
    real(c_double), intent(in), optional :: time_step
    real(c_double), intent(inout), optional :: loss(:)
    integer(c_int), intent(inout), optional :: status(:)
    character(*), intent(out), optional :: message

    call step(.false., law, H, old_state, B, new_state, code, dB_dH, time_step, loss, status, &
              message)
  end subroutine

  subroutine step(is_B, law, field, old_state, conjugate, new_state, code, tangent, time_step, &
                  loss, status, message)
    logical, intent(in) :: is_B
    type(remanence_law), intent(in) :: law
    real(c_double), intent(in), contiguous :: field(:, :), old_state(:, :)
    real(c_double), intent(inout), contiguous :: conjugate(:, :), new_state(:, :)
    integer, intent(out) :: code
    real(c_double), intent(inout), optional, target :: tangent(:, :, :), loss(:)
    real(c_double), intent(in), optional :: time_step
    integer(c_int), intent(inout), optional, target :: status(:)
    character(*), intent(out), optional :: message
    procedure(c_step), pointer :: evaluate
    type(c_ptr) :: c_tangent, c_loss, c_status
    real(c_double) :: duration
    integer :: n, n_points, n_states

    n = size(field, 1)
    n_points = size(field, 2)
    call remanence_state_size(law, n, n_states, code, message)
    call expect("old_state", shape(old_state), [n_states, n_points], .true.)
    call expect(merge("H", "B", is_B), shape(conjugate), [n, n_points], .true.)
    call expect("new_state", shape(new_state), [n_states, n_points], .true.)
    if (present(tangent)) &
      call expect(merge("dH_dB", "dB_dH", is_B), shape(tangent), [n, n, n_points], &
                  is_contiguous(tangent))
    if (present(loss)) call expect("loss", shape(loss), [n_points], is_contiguous(loss))
    if (present(status)) call expect("status", shape(status), [n_points], is_contiguous(status))
    if (code /= remanence_ok .or. n_points == 0) return

    c_tangent = c_null_ptr
    c_loss = c_null_ptr
    c_status = c_null_ptr
    duration = ieee_value(1.0_c_double, ieee_positive_inf)
    if (present(tangent)) c_tangent = c_loc(tangent(1, 1, 1))
    if (present(loss)) c_loss = c_loc(loss(1))
    if (present(status)) c_status = c_loc(status(1))
    if (present(time_step)) duration = time_step
    evaluate => c_b_from_h
    if (is_B) evaluate => c_h_from_b
    code = evaluate(law%handle, int(n_points, c_size_t), int(n, c_int), duration, field, &
                    old_state, conjugate, c_tangent, new_state, c_loss, c_status)
    call explain(code, message)
    if (present(tangent) .and. (code == remanence_ok .or. code == remanence_not_converged)) &
      call transpose_each(tangent)

  contains

    ! An optional array cannot be declared contiguous: passing on an absent one then trips UBSan.
    subroutine expect(name, given, wanted, has_no_gaps)
      character(*), intent(in) :: name
      integer, intent(in) :: given(:), wanted(:)
      logical, intent(in) :: has_no_gaps
      character(40) :: shapes(2)

      if (code /= remanence_ok .or. (all(given == wanted) .and. has_no_gaps)) return
      code = remanence_bad_input
      if (.not. present(message)) return
      write (shapes(1), '(*(i0, :, ", "))') given
      write (shapes(2), '(*(i0, :, ", "))') wanted
      message = name//": its shape is ("//trim(shapes(1))//"); give ("//trim(shapes(2))//")"
      if (all(given == wanted)) message = name//": it is a section with gaps; give a whole array"
    end subroutine
  end subroutine

  ! C stores a matrix by rows.
  subroutine transpose_each(matrices)
    real(c_double), intent(inout) :: matrices(:, :, :)
    real(c_double) :: held
    integer :: i, j, point

    do point = 1, size(matrices, 3)
      do j = 2, size(matrices, 2)
        do i = 1, j - 1
          held = matrices(i, j, point)
          matrices(i, j, point) = matrices(j, i, point)
          matrices(j, i, point) = held
        end do
      end do
    end do
  end subroutine

  subroutine explain(code, message)
    integer, intent(in) :: code
    character(*), intent(out), optional :: message
    character(:), allocatable :: text

    if (.not. present(message)) return
    message = ""
    if (code == remanence_ok) return
    call copy_text(c_error_message(), text)
    message = text
  end subroutine

  subroutine copy_text(address, text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: i

    call c_f_pointer(address, letters, [c_strlen(address)])
    allocate (character(size(letters)) :: text)
    do i = 1, size(letters)
      text(i:i) = letters(i)
    end do
  end subroutine
end module
