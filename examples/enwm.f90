! The module enwm: all of enwm.h, which documents it, for Fortran 2018. Link with libenwm.a.
!
! This file reads alike in free and in fixed form, so a program of either kind may include it. That
! is why a line that goes on has an & in column 73, and the next has one in column 6.
!
! C's array [n][n][n][3] is u(3,n,n,n) here, and its matrix [m][n] is J(n,m). Leave out an optional
! argument where C would pass NULL. A plain law is a c_ptr: enwm_law_at() of a number, c_loc() of an
! enwm_law, or c_null_ptr. A member that points to an array takes c_loc() of it.
      module enwm
      use iso_c_binding
      implicit none

      character(*), parameter :: ENWM_VERSION = "2.0.0"
      integer(c_int), parameter :: ENWM_MAX_POINTS = 256
      integer(c_int), parameter :: ENWM_MAX_ORDER = 12
      integer(c_int), parameter :: ENWM_MAX_BDF = 3
      integer(c_int), parameter :: ENWM_MAX_ITERATIONS = 64
      integer(c_int), parameter :: ENWM_MAX_WALL_POINTS = 64

      enum, bind(c)
        enumerator :: ENWM_OK, ENWM_BAD_ARGUMENT, ENWM_NO_SOLUTION
      end enum
      enum, bind(c)
        enumerator :: ENWM_RULE_PAPER, ENWM_RULE_GRADED
      end enum
      enum, bind(c)
        enumerator :: ENWM_PROJECTION_L2, ENWM_PROJECTION_MOMENTUM
      end enum

      type, bind(c) :: enwm_law
        type(c_ptr) :: name = c_null_ptr
        type(c_funptr) :: u_plus = c_null_funptr
      end type

      type, bind(c) :: enwm_fit
        real(c_double) :: u_tau, y_plus, residual
        integer(c_int) :: iterations
      end type

      type, bind(c) :: enwm_element
        type(enwm_law) :: law
        integer(c_int) :: order, points
        real(c_double) :: h, nu
        real(c_double) :: node(0:ENWM_MAX_ORDER), mass(0:ENWM_MAX_ORDER)
        real(c_double) :: y(ENWM_MAX_POINTS), weight(ENWM_MAX_POINTS)
        real(c_double) :: phi(0:ENWM_MAX_ORDER, ENWM_MAX_POINTS)
        real(c_double) :: dphi(0:ENWM_MAX_ORDER, ENWM_MAX_POINTS)
      end type

      type, bind(c) :: enwm_general_law
        type(c_ptr) :: plain = c_null_ptr
        type(c_funptr) :: u_plus = c_null_funptr
        type(c_ptr) :: data = c_null_ptr
        real(c_double) :: roughness = 0
      end type

      type, bind(c) :: enwm_hex
        type(c_ptr) :: law = c_null_ptr
        integer(c_int) :: order = 0
        real(c_double) :: nu = 0
        integer(c_int) :: rule = 0, wall_points = 0, laplacian = 0
        type(c_ptr) :: x = c_null_ptr, friction = c_null_ptr
        type(c_ptr) :: general_law = c_null_ptr
      end type

      interface
! ---- Polynomials on [-1, 1] ----

        real(c_double) function enwm_legendre(n, x) bind(c)
          import
          integer(c_int), value :: n
          real(c_double), value :: x
        end function

        integer(c_int) function enwm_gauss(n, x, w) bind(c)
          import
          integer(c_int), value :: n
          real(c_double), intent(inout) :: x(*), w(*)
        end function

        integer(c_int) function enwm_gll(n, x, w) bind(c)
          import
          integer(c_int), value :: n
          real(c_double), intent(inout) :: x(*), w(*)
        end function

        integer(c_int) function enwm_dealiased_points(order) bind(c)
          import
          integer(c_int), value :: order
        end function

        subroutine enwm_interpolation_matrix(n, nodes, m, points, J)    &
     &      bind(c)
          import
          integer(c_int), value :: n, m
          real(c_double), intent(in) :: nodes(*), points(*)
          real(c_double), intent(out) :: J(*)
        end subroutine

        subroutine enwm_derivative_matrix(n, nodes, m, points, D)       &
     &      bind(c)
          import
          integer(c_int), value :: n, m
          real(c_double), intent(in) :: nodes(*), points(*)
          real(c_double), intent(out) :: D(*)
        end subroutine

! ---- Time stepping ----

        integer(c_int) function enwm_bdf_ext(k, dt, beta, alpha) bind(c)
          import
          integer(c_int), value :: k
          real(c_double), intent(in) :: dt(*)
          real(c_double), intent(inout) :: beta(*), alpha(*)
        end function

! ---- Laws of the wall ----

        type(c_ptr) function enwm_law_fault(law) bind(c)
          import
          type(c_ptr), value :: law
        end function

        real(c_double) function enwm_reichardt(y_plus, slope) bind(c)
          import
          real(c_double), value :: y_plus
          real(c_double), intent(out) :: slope
        end function

        real(c_double) function enwm_spalding(y_plus, slope) bind(c)
          import
          real(c_double), value :: y_plus
          real(c_double), intent(out) :: slope
        end function

        real(c_double) function enwm_luchini(y_plus, slope) bind(c)
          import
          real(c_double), value :: y_plus
          real(c_double), intent(out) :: slope
        end function

        type(c_ptr) function enwm_law_at(index) bind(c)
          import
          integer(c_int), value :: index
        end function

        real(c_double) function enwm_gradient_term_at(index) bind(c)
          import
          integer(c_int), value :: index
        end function

        integer(c_int) function enwm_fit_u_tau(law, u, y, nu, fit)      &
     &      bind(c)
          import
          type(c_ptr), value :: law
          real(c_double), value :: u, y, nu
          type(enwm_fit), intent(inout) :: fit
        end function

        integer(c_int) function enwm_trace_u_tau(law, u, y, nu, fit,    &
     &      iterates) bind(c)
          import
          type(c_ptr), value :: law
          real(c_double), value :: u, y, nu
          type(enwm_fit), intent(inout) :: fit
          type(enwm_fit), intent(inout), optional :: iterates(*)
        end function

! ---- The wall element 0 <= y <= h ----

        integer(c_int) function enwm_element_init(e, law, order, h, nu, &
     &      rule, points) bind(c)
          import
          type(enwm_element), intent(inout) :: e
          type(c_ptr), value :: law
          integer(c_int), value :: order, rule, points
          real(c_double), value :: h, nu
        end function

        real(c_double) function enwm_psi(e, u_tau, y, slope) bind(c)
          import
          type(enwm_element), intent(in) :: e
          real(c_double), value :: u_tau, y
          real(c_double), intent(out) :: slope
        end function

        subroutine enwm_integrals(e, u_tau, mass, viscous) bind(c)
          import
          type(enwm_element), intent(in) :: e
          real(c_double), value :: u_tau
          real(c_double), intent(out) :: mass(*), viscous(*)
        end subroutine

! ---- Laws with parameters, and rough walls ----

        real(c_double) function enwm_rough_viscosity(law, u_tau, nu)    &
     &      bind(c)
          import
          type(enwm_general_law), intent(in), optional :: law
          real(c_double), value :: u_tau, nu
        end function

        type(c_ptr) function enwm_general_fault(law, wall_unit) bind(c)
          import
          type(enwm_general_law), intent(in), optional :: law
          real(c_double), value :: wall_unit
        end function

        integer(c_int) function enwm_general_fit(law, u, y, nu, fit)    &
     &      bind(c)
          import
          type(enwm_general_law), intent(in), optional :: law
          real(c_double), value :: u, y, nu
          type(enwm_fit), intent(inout) :: fit
        end function

        real(c_double) function enwm_general_psi(law, u_tau, y, nu,     &
     &      slope) bind(c)
          import
          type(enwm_general_law), intent(in), optional :: law
          real(c_double), value :: u_tau, y, nu
          real(c_double), intent(out) :: slope
        end function

        subroutine enwm_general_integrals(e, law, u_tau, mass, viscous) &
     &      bind(c)
          import
          type(enwm_element), intent(in) :: e
          type(enwm_general_law), intent(in), optional :: law
          real(c_double), value :: u_tau
          real(c_double), intent(out) :: mass(*), viscous(*)
        end subroutine

! ---- A wall element of any shape ----

        integer(c_int) function enwm_hex_terms(hex, u_p, M, V, C, D)    &
     &      bind(c)
          import
          type(enwm_hex), intent(in) :: hex
          real(c_double), intent(in), optional :: u_p(*)
          real(c_double), intent(inout), optional :: M(*), V(*), C(*),  &
     &      D(*)
        end function

        integer(c_int) function enwm_hex_psi(hex, psi, slope) bind(c)
          import
          type(enwm_hex), intent(in) :: hex
          real(c_double), intent(inout), optional :: psi(*), slope(*)
        end function

        integer(c_int) function enwm_hex_fit(hex, u, friction) bind(c)
          import
          type(enwm_hex), intent(in) :: hex
          real(c_double), intent(in) :: u(*)
          real(c_double), intent(inout) :: friction(*)
        end function

        integer(c_int) function enwm_hex_bubble(hex, u, M, V, C) bind(c)
          import
          type(enwm_hex), intent(in) :: hex
          real(c_double), intent(in), optional :: u(*)
          real(c_double), intent(inout), optional :: M(*), V(*), C(*)
        end function

        integer(c_int) function enwm_hex_wall(hex, normal, area) bind(c)
          import
          type(enwm_hex), intent(in) :: hex
          real(c_double), intent(inout), optional :: normal(*), area(*)
        end function

        integer(c_int) function enwm_hex_to_vertices(hex, u, integral,  &
     &      weight) bind(c)
          import
          type(enwm_hex), intent(in) :: hex
          real(c_double), intent(in) :: u(*)
          real(c_double), intent(inout) :: integral(*), weight(*)
        end function

        integer(c_int) function enwm_hex_from_vertices(hex, integral,   &
     &      weight, mean) bind(c)
          import
          type(enwm_hex), intent(in) :: hex
          real(c_double), intent(in) :: integral(*), weight(*)
          real(c_double), intent(inout) :: mean(*)
        end function
      end interface

      contains

! For an element whose field is u(i,j,k), with n nodes each way and its wall on one face: node a of
! the library is node order(a) of that field. The faces are numbered as in Nek5000's cbc:
!     1: j = 1    2: i = n    3: j = n    4: i = 1    5: k = 1    6: k = n
      pure function enwm_node_order(n, face) result(order)
        integer, intent(in) :: n, face
        integer :: order(n**3), cube(n,n,n), a, depth, layer
        cube = reshape([(a, a = 1, n**3)], [n, n, n])
        do depth = 1, n
          layer = merge(depth, n + 1 - depth, any(face == [1, 4, 5]))
          associate (nodes => order((depth - 1)*n*n + 1 : depth*n*n))
            select case (face)
            case (2, 4)
              nodes = reshape(cube(layer,:,:), [n*n])
            case (1, 3)
              nodes = reshape(cube(:,layer,:), [n*n])
            case (5, 6)
              nodes = reshape(cube(:,:,layer), [n*n])
            case default
              error stop "enwm_node_order: the face must be 1 to 6"
            end select
          end associate
        end do
      end function
      end module
