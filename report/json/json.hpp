#pragma once

#include "report/results/results.hpp"

#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>

// The report that `docs/report.schema.json` describes.
namespace uriel::report {

inline constexpr int json_version = 1;

class MalformedReport : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

void write_json(std::ostream& out, const Report& report);
/// One entry of the report's `items`, on one line.
std::string to_json(const ItemResult& item);
/// Throws `MalformedReport`.
Report read_json(std::string_view text);

} // namespace uriel::report
