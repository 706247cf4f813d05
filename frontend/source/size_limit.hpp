// Private to uriel: not installed.
#pragma once

#include <cstdint>
#include <string>

namespace uriel::frontend {

/// The most bytes that a file of this name may have. For those that Atelier B and Rodin generate it
/// is an eighth of the memory that the process may use, up to 4 GiB; never less than for the
/// others.
std::uintmax_t size_limit(const std::string& path);

} // namespace uriel::frontend
