uriel_layer(codegen ABOVE report)

uriel_embed(uriel_codegen uriel::codegen::runtime_files ${CMAKE_CURRENT_SOURCE_DIR}/runtime
            ${CMAKE_CURRENT_SOURCE_DIR}/runtime/support.hpp
            ${CMAKE_CURRENT_SOURCE_DIR}/runtime/support.py)

# For find_package(uriel), which may find an installation that has been moved.
include(GNUInstallDirs)
file(RELATIVE_PATH programs_from_package ${CMAKE_INSTALL_FULL_LIBDIR}/cmake/uriel
     ${CMAKE_INSTALL_FULL_BINDIR})
configure_file(${PROJECT_SOURCE_DIR}/cmake/uriel-compile.cmake.in uriel-compile.cmake @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/uriel-compile.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/uriel)
