# The settings that the paper's three schemes share.
include ../two_blocks.prm

subsection Interface joint
  subsection Surface
    set Resolution = 8
  end
  subsection Micro problem
    set Kernel     = arcsine
    set Correction = fixed point
  end
end

subsection Loading
  set Steps = 30
end

subsection Solver
  set Newton tolerance = 1e-9
  set Newton update    = plain
end
