! An independent reader and writer of the native layouts, in the language that they come from.
! It reads in.mdf, then writes it as out.mdf (binary), text.mdf, and a data file with T = 10 x.
program exchange
  implicit none
  type node
    real(8) :: p(3)
    integer(4) :: own, up
  end type
  type(node), allocatable :: nodes(:, :, :)
  character(6) :: magic
  character(20) :: names(2)
  integer(4) :: top(3), i, j, k

  open (1, file='in.mdf', access='stream', status='old')
  read (1) magic, top
  allocate (nodes(0:top(1), 0:top(2), 0:top(3)))
  read (1) nodes, names

  open (2, file='out.mdf', access='stream')
  write (2) magic, top, nodes, names

  open (3, file='text.mdf')
  write (3, '(A/A,I6/A,I6/A,I6//A/A)') 'TEXT', 'IMax:', top(1), 'JMax:', top(2), 'KMax:', top(3), 'I J K', '===='
  open (4, file='out.001', access='stream')
  write (4) magic, 7.5d0, 2, names, 'IE', top, 100d0
  do k = 0, top(3)
    do j = 0, top(2)
      do i = 0, top(1)
        associate (n => nodes(i, j, k))
          ! Width 13 makes negative numbers touch the column before them.
          write (3, '(3I8,1X,1P,3E13.6,2I6)') i, j, k, n%p, n%own, n%up
          write (4) n%own, n%up, n%p, 10*n%p(1), 0.5d0, 4800d0, 1d6
        end associate
      end do
    end do
  end do
  write (3, '(/A/A/(I6,2X,A))') 'Region names', '====', (i, names(i), i=1, 2)
  write (4) 1000d0, 0d0, 8000d0, 0.8d0
end program
