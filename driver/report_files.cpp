#include "driver/report_files.hpp"

#include "driver/status.hpp"
#include "frontend/source/encoding.hpp"
#include "report/json/json.hpp"
#include "report/results/shards.hpp"

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <system_error>

namespace uriel::driver {

report::Report read_report(const std::string& path) {
    const std::ifstream file(path, std::ios::binary);
    if (!file) {
        throw UsageError("cannot read " + path + ": " + std::generic_category().message(errno));
    }
    if (!std::filesystem::is_regular_file(path) && !std::filesystem::is_fifo(path)) {
        throw UsageError("cannot read " + path + ": it is not a file");
    }
    std::ostringstream bytes;
    bytes << file.rdbuf();
    try {
        return report::read_json(frontend::decode(bytes.view()));
    } catch (const report::MalformedReport& fault) {
        throw UsageError(path + " is not a JSON report of uriel: " + fault.what());
    }
}

report::Report merge_reports(const std::vector<std::string>& paths) {
    std::vector<report::NamedReport> parts;
    for (const std::string& path : paths) {
        parts.push_back({path, read_report(path)});
    }
    try {
        return report::merge(std::move(parts));
    } catch (const report::IncompatibleShards& fault) {
        throw UsageError(fault.what());
    }
}

} // namespace uriel::driver
