#include "engine/inference/filling/record.hpp"

#include "obligations/cache/digest.hpp"

#include <filesystem>
#include <fstream>
#include <sstream>
#include <thread>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

namespace uriel::engine::inference {

Record::Record(const std::string& question, const Search& search, obligations::Prover& prover)
    : name_(obligations::digest(question) + ".fill"), certificates_(search.certificates),
      options_(prover.options()) {}

std::vector<std::string> Record::recall() const {
    std::stringstream text;
    if (std::error_code ignored; !certificates_.empty()) {
        if (std::filesystem::is_regular_file(certificates_ + '/' + name_, ignored)) {
            text << std::ifstream(certificates_ + '/' + name_).rdbuf();
        }
    } else if (options_.store) {
        text << options_.store->find(name_).value_or("");
    }
    std::vector<std::string> lines;
    for (std::string line; std::getline(text, line);) {
        lines.push_back(line.ends_with('\r') ? line.substr(0, line.size() - 1) : line);
    }
    return lines;
}

void Record::keep(const std::vector<std::string>& lines) const {
    const std::string text = fmt::format("{}\n", fmt::join(lines, "\n"));
    if (options_.store) {
        options_.store->keep(name_, text);
    }
    if (!options_.certify_to.empty()) {
        // Another thread or shard may be writing the same one.
        const std::string path = options_.certify_to + '/' + name_;
        const std::string own = fmt::format(
            "{}.{}.{}", path, getpid(), std::hash<std::thread::id>()(std::this_thread::get_id()));
        std::ofstream(own) << text;
        std::error_code ignored;
        std::filesystem::rename(own, path, ignored);
    }
}

} // namespace uriel::engine::inference
