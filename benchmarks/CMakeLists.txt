# Built on demand, by benchmarks/run.
foreach(program petsc_peer bare_deal_ii bandwidth)
  add_executable(${program} EXCLUDE_FROM_ALL ${program}.cc)
  target_link_libraries(${program} PRIVATE uzawa-internals)
endforeach()
target_link_libraries(petsc_peer PRIVATE uzawa)
target_link_libraries(bandwidth PRIVATE uzawa)
add_custom_target(benchmarks DEPENDS petsc_peer bare_deal_ii bandwidth)
