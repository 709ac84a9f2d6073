# scripts/sanitize and scripts/races add this to the build. Each folder of the planner makes one
# unit, which saves compiling the library's templates again for each file. Those units are
# optimised, as the tests spend most of their time in them. The release is compiled file by file.
file(GLOB_RECURSE sources cpp/curriculum/*.cpp)
foreach(source IN LISTS sources)
  string(REGEX REPLACE ".*/cpp/curriculum/([a-z_]+).*" "\\1" folder "${source}")
  set(unit "${CMAKE_BINARY_DIR}/CMakeFiles/curriculum.dir/Unity/unity_${folder}_cxx.cxx")
  set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${folder})
  set_source_files_properties("${unit}" PROPERTIES COMPILE_OPTIONS -O1)
endforeach()
