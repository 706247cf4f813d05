#pragma once

#include "report/results/results.hpp"

#include <ostream>
#include <string_view>
#include <vector>

namespace uriel::report {

struct Format {
    std::string_view name;
    void (*write)(std::ostream&, const Report&);
};

const std::vector<Format>& formats();

} // namespace uriel::report
