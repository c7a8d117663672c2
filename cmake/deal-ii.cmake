# The target uzawa::deal.II: deal.II's headers and libraries without its compiler flags, whose
# -g and -funroll-all-loops double the build time. UZAWA_DEAL_II_BUILD is RELEASE or DEBUG.
find_package(deal.II 9.4 REQUIRED HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
if(NOT (DEAL_II_WITH_MPI AND DEAL_II_WITH_P4EST AND DEAL_II_WITH_TRILINOS AND DEAL_II_WITH_LAPACK))
  message(FATAL_ERROR "uzawa needs deal.II with MPI, p4est, Trilinos and LAPACK")
endif()

if(NOT UZAWA_DEAL_II_BUILD)
  if(CMAKE_BUILD_TYPE STREQUAL "Debug")
    set(UZAWA_DEAL_II_BUILD DEBUG)
  else()
    set(UZAWA_DEAL_II_BUILD RELEASE)
  endif()
endif()

if(NOT TARGET uzawa::deal.II)
  add_library(uzawa::deal.II INTERFACE IMPORTED)
  target_include_directories(uzawa::deal.II INTERFACE ${DEAL_II_INCLUDE_DIRS})
  target_compile_definitions(uzawa::deal.II INTERFACE
    ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${UZAWA_DEAL_II_BUILD}})
  target_link_libraries(uzawa::deal.II INTERFACE ${DEAL_II_LIBRARIES_${UZAWA_DEAL_II_BUILD}})
endif()
