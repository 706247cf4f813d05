// Private to uriel: not installed.
#pragma once

#include "frontend/load.hpp"
#include "frontend/pog/document.hpp"

#include <optional>

namespace uriel::frontend::pog {

/// The file in which Atelier B or Rodin recorded its proofs, beside the loaded one. Whatever is
/// wrong with it is a warning, and never an error.
class StatusFile {
public:
    /// Adds the file, if there is one, to the imports.
    StatusFile(const std::string& beside, std::string_view extension, std::string_view root_name,
               const LoadOptions& options, Loaded& loaded);

    /// Empty unless the file is there, and is sound XML of its kind.
    [[nodiscard]] Node root() const {
        return document_ && document_->is_whole() ? document_->root() : Node();
    }
    /// Why a file that is there cannot be used.
    [[nodiscard]] std::optional<std::string> fault() const;
    /// A warning that the record does not fit, and how.
    [[nodiscard]] std::string misfit(std::string_view how) const;

private:
    std::string name_;
    SourcePtr source_;
    Diagnostics faults_;
    std::optional<Document> document_;
};

} // namespace uriel::frontend::pog
