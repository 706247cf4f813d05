#pragma once

#include <string>
#include <string_view>

namespace uriel::obligations {

/// A 128-bit hash as 32 hexadecimal digits, the same on every machine.
std::string digest(std::string_view bytes);

} // namespace uriel::obligations
