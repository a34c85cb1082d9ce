# The Debian package: cmake --build build --target package
set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The cutdg maintainers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Checks high-order cut discontinuous Galerkin methods for 1D conservation
laws against theorems, published values and baselines, scores slope limiters,
and writes reports. Includes the solver as a static C library.")

# dpkg-shlibdeps adds the shared libraries. Reports need Jinja2 and gnuplot, plug-ins a compiler,
# and linking libcutdg needs GSL. NumPy serves one peer of `bench`.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "python3 (>= 3.10), python3-jinja2, gnuplot-nox | gnuplot, gcc | c-compiler, libc6-dev | libc-dev, libgsl-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-numpy")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, pkgconf, bash-completion")
include(CPack)
