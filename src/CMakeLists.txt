# One shared library, so that every registered method and problem is in every program.
add_library(uzawa SHARED)
add_library(uzawa::uzawa ALIAS uzawa)
set_target_properties(uzawa PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                                       LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_features(uzawa PUBLIC cxx_std_17)
target_include_directories(uzawa PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(uzawa PUBLIC uzawa::deal.II PRIVATE $<BUILD_INTERFACE:uzawa-internals>)

# What the library, its tests and its benchmarks need in order to include headers from src/.
add_library(uzawa-internals INTERFACE)
target_include_directories(uzawa-internals INTERFACE ${PROJECT_SOURCE_DIR}/include .)
target_link_libraries(uzawa-internals INTERFACE uzawa::deal.II CLI11::CLI11 fmt::fmt hwy::hwy
                      muparser::muparser nlohmann_json::nlohmann_json yaml-cpp ZLIB::ZLIB)

# The sources fall into parts by the headers that they need, each part with its own precompiled one.
function(uzawa_part name)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  add_library(${name} OBJECT ${sources})
  target_link_libraries(${name} PRIVATE uzawa-internals)
  target_sources(uzawa PRIVATE $<TARGET_OBJECTS:${name}>)
endfunction()

uzawa_part(uzawa-plain base/*.cc fem/meshing/*.cc fem/simd/*.cc)
target_precompile_headers(uzawa-plain PRIVATE <filesystem> <functional> <map> <fmt/format.h>)

uzawa_part(uzawa-algebraic algebra/*.cc inverses/*.cc solvers/*.cc solvers/*/*.cc
           fem/matrix_free/*.cc problems/*.cc
           study/*.cc study/*/*.cc)
target_precompile_headers(uzawa-algebraic PRIVATE <deal.II/lac/la_parallel_vector.h>
                          <deal.II/lac/trilinos_sparse_matrix.h> <filesystem> <fmt/format.h>)
set_source_files_properties(study/version.cc PROPERTIES SKIP_PRECOMPILE_HEADERS ON
                            COMPILE_DEFINITIONS UZAWA_VERSION="${PROJECT_VERSION}")

uzawa_part(uzawa-finite-element fem/*.cc problems/*/*.cc)
target_precompile_headers(uzawa-finite-element PRIVATE <deal.II/distributed/tria.h>
                          <deal.II/dofs/dof_handler.h> <deal.II/fe/fe_values.h>
                          <deal.II/lac/affine_constraints.h> <deal.II/lac/la_parallel_vector.h>
                          <deal.II/lac/trilinos_sparse_matrix.h> <filesystem> <fmt/format.h>)

# AVX-512, AVX2 and plain x86-64 cover every machine; each further target costs a compilation.
target_compile_definitions(uzawa-internals INTERFACE "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4)")
set_source_files_properties(fem/simd/form_kernel.cc fem/simd/divergence_kernel.cc
                            fem/simd/transfer_kernel.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
