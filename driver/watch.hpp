// Private to uriel: not installed.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace uriel::driver {

/// Changes whenever the file is saved, made or removed.
using Stamp = std::array<std::int64_t, 4>;
Stamp stamp_of(const std::string& path);

/// Runs `verify`, which returns the files that it read, and again whenever one of those or an input
/// under `paths` is saved, made or removed. `waiting` is called after each run. Ends only by an
/// exception or a signal.
[[noreturn]] void watch(const std::vector<std::string>& paths,
                        const std::function<std::vector<std::string>()>& verify,
                        const std::function<void()>& waiting);

} // namespace uriel::driver
