! What the Fortran module adds to the C interface: shapes, the order of a tangent, and text.
program fortran_module
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use remanence
  implicit none
  integer, parameter :: dp = c_double, n_points = 9
  type(remanence_law) :: law
  character(300) :: message
  integer :: code, n_states

  call require(scan(remanence_version(), ".") > 1, "the version")
  call remanence_load("permaloy   ", law, code, message)
  call require(code == remanence_bad_input .and. index(message, "permalloy") > 0, "a wrong name")
  call remanence_state_size(law, 2, n_states, code)
  call require(code == remanence_bad_input, "a law that was not loaded")

  call remanence_load("team32   ", law, code, message)
  call remanence_state_size(law, 2, n_states, code)
  call require(code == remanence_ok .and. message == "" .and. n_states > 0, "loading")
  call check_steps()
  call remanence_free(law)
  call remanence_free(law)
  call check_sheet()

contains

  subroutine check_steps()
    real(dp), parameter :: nudge = 1e-6_dp
    real(dp), dimension(2, n_points) :: B, H, nudged_H
    real(dp) :: state(n_states, n_points), new_state(n_states, n_points), dH_dB(2, 2, n_points)
    integer(c_int) :: status(n_points)

    state = 0
    B = spread([1.0_dp, 0.1_dp], 2, n_points)
    call remanence_h_from_b(law, B, state, H, new_state, code)
    state = new_state
    B(2, :) = 0.4_dp
    status = -1
    call remanence_h_from_b(law, B, state, H, new_state, code, dH_dB=dH_dB, status=status)
    call require(code == remanence_ok .and. all(status == remanence_point_ok), "a step")
    call require(abs(dH_dB(1, 2, 1)/dH_dB(2, 1, 1) - 1) > 0.01_dp, "a tangent with no symmetry")
    B(2, :) = B(2, :) + nudge
    call remanence_h_from_b(law, B, state, nudged_H, new_state, code)
    call require(all(abs((nudged_H - H)/nudge/dH_dB(:, 2, :) - 1) < 1e-3_dp), "the tangent's order")

    call remanence_h_from_b(law, B, state, H(:, 2:), new_state, code, message=message)
    call require(code == remanence_bad_input .and. &
                 message == "H: its shape is (2, 8); give (2, 9)", "a wrong shape")
    call remanence_h_from_b(law, B, state, H, new_state, code, loss=nudged_H(1, :), message=message)
    call require(code == remanence_bad_input .and. index(message, "gaps") > 0, "a strided output")

    B(1, 4) = 1e305_dp
    call remanence_h_from_b(law, B, state, H, new_state, code, status=status)
    call require(code == remanence_not_converged .and. status(4) == remanence_point_failed, &
                 "an overflow, which this program would trap")
  end subroutine

  ! Slowly, a linear sheet has H = B / mu. In time it has eddy currents too.
  subroutine check_sheet()
    real(dp), parameter :: mu = 1000*4e-7_dp*acos(-1.0_dp)
    real(dp), allocatable :: state(:, :), new_state(:, :)
    real(dp) :: B(1, 1), H(1, 1), loss(1)
    character, parameter :: nl = new_line("a")

    call remanence_parse("law = 'linear'"//nl//"mu_r = 1000"//nl//"thickness = 5e-4"//nl// &
                         "resistivity = 5e-7", law, code)
    call remanence_state_size(law, 1, n_states, code)
    allocate (state(n_states, 1), new_state(n_states, 1), source=0.0_dp)
    B = 1
    call remanence_h_from_b(law, B, state, H, new_state, code)
    call require(code == remanence_ok .and. abs(mu*H(1, 1) - 1) < 1e-8_dp, "a slow step")
    call remanence_h_from_b(law, B, state, H, new_state, code, time_step=0.01_dp, loss=loss)
    call require(abs(loss(1)/(5e-4_dp**2/(12*5e-7_dp*0.01_dp)) - 1) < 0.02_dp, "the classical loss")
    call remanence_free(law)
  end subroutine

  subroutine require(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what

    if (holds) return
    print "(2a)", "failed: ", what
    error stop 1
  end subroutine
end program
