#!/usr/bin/env bash
# Builds the last commit through FetchContent: the micro scale without deal.II, then the plugin.
# With the argument "whole" it also builds and runs the driver, which doubles the time.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"
cat >CMakeLists.txt <<EOF
cmake_minimum_required(VERSION 3.22)
project(Consumer C CXX)
include(FetchContent)
FetchContent_Declare(Asperity GIT_REPOSITORY "file://$source_folder"
                     GIT_TAG $(git -C "$source_folder" rev-parse HEAD))
FetchContent_MakeAvailable(Asperity)
add_executable(contact_curve \${asperity_SOURCE_DIR}/bem/examples/contact_curve/contact_curve.cc)
target_link_libraries(contact_curve PRIVATE asperity::bem)
if(NOT ASPERITY_BEM_ONLY)
  add_executable(check_gasket \${asperity_SOURCE_DIR}/plugin/examples/user_law/check_gasket.cc)
  target_link_libraries(check_gasket PRIVATE asperity::plugin)
  add_library(gasket MODULE \${asperity_SOURCE_DIR}/plugin/examples/user_law/gasket.cc)
  target_link_libraries(gasket PRIVATE asperity::laws)
endif()
if(TARGET test_bem OR CMAKE_BUILD_TYPE OR CMAKE_CXX_FLAGS)
  message(FATAL_ERROR "Asperity forces its tests or its flags on a consumer.")
endif()
EOF
quietly cmake -S . -B build -G Ninja -DASPERITY_BEM_ONLY=ON -DCMAKE_DISABLE_FIND_PACKAGE_deal.II=ON
quietly cmake --build build --parallel 2
build/contact_curve | grep '^100,'
quietly cmake -S . -B build -DASPERITY_BEM_ONLY=OFF -DCMAKE_DISABLE_FIND_PACKAGE_deal.II=OFF
quietly cmake --build build --parallel 2 --target check_gasket gasket
build/check_gasket build/libgasket.so
[ "${1:-}" = whole ] || exit 0
quietly cmake --build build --parallel 2
check_benchmark "$scratch/build/_deps/asperity-build/bin/asperity" \
  "$scratch/build/_deps/asperity-src/prm/two_blocks.prm"
