#include "frontend/pog/status_file.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>

#include <fmt/format.h>

namespace uriel::frontend::pog {

StatusFile::StatusFile(const std::string& beside, std::string_view extension,
                       std::string_view root_name, const LoadOptions& options, Loaded& loaded) {
    std::string capitals(extension);
    std::ranges::transform(capitals, capitals.begin(), [](unsigned char letter) {
        return static_cast<char>(std::toupper(letter));
    });
    for (const std::string& ending : {std::string(extension), capitals}) {
        const auto path = std::filesystem::path(beside).replace_extension(ending);
        if (std::error_code ignored; name_.empty() && std::filesystem::exists(path, ignored)) {
            name_ = path.filename().string();
            source_ = options.read_import(path.string(), faults_);
        }
    }
    if (source_) {
        loaded.imports.push_back(source_);
        document_.emplace(*source_, extension, root_name, faults_);
    }
}

std::optional<std::string> StatusFile::fault() const {
    if (faults_.empty()) {
        return std::nullopt;
    }
    return fmt::format("the record of proofs is not used: {}:{}: {}", name_,
                       faults_.front().position.line, faults_.front().message);
}

std::string StatusFile::misfit(std::string_view how) const {
    return fmt::format("the record {} does not fit this file: {}", name_, how);
}

} // namespace uriel::frontend::pog
