include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS uriel uriel-check)
install(DIRECTORY examples library DESTINATION ${CMAKE_INSTALL_DATADIR}/uriel OPTIONAL)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})

# Installs as FOLDER/NAME what uriel prints when given the further arguments.
function(uriel_install_output folder name)
  set(file ${PROJECT_BINARY_DIR}/generated/${name})
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/generated)
  install(CODE "file(REMOVE \"${file}\")
                execute_process(COMMAND \"$<TARGET_FILE:uriel>\" ${ARGN} OUTPUT_FILE \"${file}\"
                                COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES ${file} DESTINATION ${folder})
endfunction()
uriel_install_output(${CMAKE_INSTALL_MANDIR}/man1 uriel.1 man)
uriel_install_output(${CMAKE_INSTALL_DATADIR}/bash-completion/completions uriel completion bash)
uriel_install_output(${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions _uriel completion zsh)

# Why3 wants whole paths in a prover's entry: one entry for the build, and one for the installation.
set(why3_source ${PROJECT_SOURCE_DIR}/editors/why3)
set(why3_program ${PROJECT_BINARY_DIR}/uriel)
set(why3_driver ${why3_source}/uriel.drv)
configure_file(${why3_source}/uriel.conf.in why3/uriel.conf @ONLY)
set(why3_folder ${CMAKE_INSTALL_DATADIR}/uriel/why3)
install(CODE "set(PROJECT_VERSION ${PROJECT_VERSION})
              set(why3_program uriel)
              cmake_path(APPEND CMAKE_INSTALL_PREFIX \"${why3_folder}/uriel.drv\" OUTPUT_VARIABLE why3_driver)
              configure_file(\"${why3_source}/uriel.conf.in\" \"${PROJECT_BINARY_DIR}/generated/uriel.conf\" @ONLY)")
install(FILES ${why3_driver} ${PROJECT_BINARY_DIR}/generated/uriel.conf DESTINATION ${why3_folder})

# For find_package(uriel): uriel::logic to uriel::driver, each with those that it rests on.
foreach(layer logic smt obligations engine frontend report driver)
  set_target_properties(uriel_${layer} PROPERTIES EXPORT_NAME ${layer})
  install(TARGETS uriel_${layer} EXPORT uriel-targets
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/uriel)
endforeach()
target_include_directories(uriel_driver INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
install(CODE "include(\"${CMAKE_CURRENT_LIST_DIR}/install_headers.cmake\")
              uriel_install_headers(\"${PROJECT_SOURCE_DIR}\" \"${CMAKE_INSTALL_INCLUDEDIR}/uriel\")")
install(TARGETS uriel_web EXPORT uriel-targets) # uriel::report links it
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/uriel)
install(EXPORT uriel-targets NAMESPACE uriel:: DESTINATION ${package_folder})
write_basic_package_version_file(uriel-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/uriel-config.cmake cmake/libraries.cmake
              ${PROJECT_BINARY_DIR}/uriel-config-version.cmake
        DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The uriel project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "uriel refines a specification to code by laws and tactics, proves what the\n"
    "steps owe with Z3 and cvc5, and shows which steps remain undischarged.")
list(JOIN CPACK_DEBIAN_PACKAGE_DESCRIPTION "" CPACK_DEBIAN_PACKAGE_DESCRIPTION)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS cvc5)
# The last are for find_package(uriel).
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "graphviz, slurm-client, pkgconf, libfmt-dev, libgmp-dev, \
libpugixml-dev, libsqlite3-dev, libxxhash-dev, libz3-dev")
include(CPack)
