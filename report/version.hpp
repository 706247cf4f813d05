#pragma once

#include <string_view>

namespace uriel::report {

std::string_view version();

} // namespace uriel::report
