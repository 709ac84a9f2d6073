cmake_minimum_required(VERSION 3.20)
project(courseswarm LANGUAGES CXX)

option(COURSESWARM_OPENMP "Search on all cores, if the compiler has OpenMP" ON)
option(COURSESWARM_WERROR "Treat compiler warnings as errors" OFF)
option(COURSESWARM_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(COURSESWARM_SANITIZE_THREADS "Build with the thread sanitizer" OFF)
option(COURSESWARM_TESTS "Add targets for the programs in tests/cpp, if doctest is installed" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION OFF)  # would mix code built for different vector levels

set(PYBIND11_FINDPYTHON ON)
find_package(pybind11 CONFIG REQUIRED)
find_package(Threads REQUIRED)

# What every target shares: the include root, threads, warnings and sanitizers.
add_library(support INTERFACE)
target_include_directories(support INTERFACE cpp)
target_link_libraries(support INTERFACE Threads::Threads)
if(MINGW)
  # Python does not look on the PATH for MinGW's libraries, so they go inside the modules.
  set(CMAKE_FIND_LIBRARY_SUFFIXES .a)
  target_link_options(support INTERFACE -static)
  # Or its threads would compute exp and log to more bits than Python's do, and a seed not repeat.
  target_link_options(support INTERFACE -l:CRT_fp8.o)
endif()
if(COURSESWARM_OPENMP)
  find_package(OpenMP COMPONENTS CXX)
  if(OpenMP_CXX_FOUND)
    target_link_libraries(support INTERFACE OpenMP::OpenMP_CXX)
  endif()
endif()
if(MSVC)
  target_compile_options(support INTERFACE /utf-8)
else()
  target_compile_options(support INTERFACE -Wall -Wextra $<$<BOOL:${COURSESWARM_WERROR}>:-Werror>)
  # On ARM, compilers would fuse a * b + c in some places only, and equal sums could then differ.
  target_compile_options(support INTERFACE -ffp-contract=off)
endif()
if(COURSESWARM_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
elseif(COURSESWARM_SANITIZE_THREADS)
  set(sanitizers -fsanitize=thread -fno-omit-frame-pointer)
endif()
if(sanitizers)
  set(CMAKE_CXX_FLAGS_DEBUG "-Og -g1")  # quick to build, and still names the line
  target_compile_options(support INTERFACE ${sanitizers})
  target_compile_definitions(support INTERFACE _GLIBCXX_ASSERTIONS)
  target_link_options(support INTERFACE ${sanitizers})
endif()

function(add_extension name)
  pybind11_add_module(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE support)
  # pybind11 takes longer to compile than our code does, so the files that use it make one unit.
  set(bindings ${ARGN})
  list(FILTER bindings INCLUDE REGEX "cpp/bindings/")
  set_source_files_properties(${bindings} PROPERTIES UNITY_GROUP bindings)
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  install(TARGETS ${name} LIBRARY DESTINATION courseswarm)
endfunction()

# The planner knows nothing of Python. It is compiled once, for the extension and for the tests.
file(GLOB_RECURSE curriculum CONFIGURE_DEPENDS cpp/curriculum/*.cpp)
add_library(curriculum OBJECT ${curriculum})
target_link_libraries(curriculum PUBLIC support)
# Only the files that scripts/sanitize.cmake puts in groups are compiled together.
set_target_properties(curriculum PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

file(GLOB_RECURSE curriculum_bindings CONFIGURE_DEPENDS cpp/bindings/curriculum/*.cpp)
add_extension(_curriculum ${curriculum_bindings})
target_link_libraries(_curriculum PRIVATE curriculum)

file(GLOB optimize CONFIGURE_DEPENDS cpp/bindings/optimize/*.cpp cpp/optimize/*/*.cpp)
list(FILTER optimize EXCLUDE REGEX "/kernels.cpp$")
add_extension(_optimize
  ${optimize} cpp/cec2013/function.cpp cpp/optimize/search.cpp cpp/vector/level.cpp)
include(cpp/vector/levels.cmake)
add_vector_kernels(_optimize cpp/cec2013/kernel.cpp cpp/optimize/flight.cpp
  cpp/optimize/auto/kernels.cpp)

if(COURSESWARM_TESTS)
  add_subdirectory(tests/cpp EXCLUDE_FROM_ALL)
endif()
