! Drives H slowly round a loop, and prints it as CSV.
!
!   gfortran $(pkg-config --variable=fortran_source remanence) loop.f90 \
!     $(pkg-config --libs remanence) -o loop && ./loop team32
program loop
  use, intrinsic :: iso_fortran_env, only: error_unit, real64
  use remanence
  implicit none
  real(real64), parameter :: pi = acos(-1.0_real64), amplitude = 500
  integer, parameter :: n_cycles = 4, steps_per_cycle = 400
  character(1000) :: material = "team32", message
  type(remanence_law) :: law
  integer :: code, n_states

  if (command_argument_count() > 0) call get_command_argument(1, material)
  call remanence_load(material, law, code, message)
  call check()
  call remanence_state_size(law, 1, n_states, code, message)
  call check()
  call draw()
  call remanence_free(law)

contains

  subroutine draw()
    real(real64) :: H(1, 1), B(1, 1), loss(1) ! one component at one point
    real(real64) :: state(n_states, 1), new_state(n_states, 1)
    integer :: step

    state = 0 ! demagnetised
    print "(a)", "H_A_per_m,B_T,loss_J_per_m3"
    do step = 0, n_cycles*steps_per_cycle
      H = amplitude*sin(2*pi*step/steps_per_cycle)
      call remanence_b_from_h(law, H, state, B, new_state, code, loss=loss, message=message)
      call check()
      print '(*(g0, :, ","))', H, B, loss
      state = new_state ! keeps the step
    end do
  end subroutine

  subroutine check()
    if (code == remanence_ok) return
    write (error_unit, "(2a)") "error: ", trim(message)
    stop 1
  end subroutine
end program
