// Private to uriel: not installed.
#pragma once

#include "frontend/pog/xml.hpp"
#include "frontend/source/source_file.hpp"

#include <map>
#include <set>

namespace uriel::frontend::pog {

/// A file of XML that Atelier B or Rodin wrote, and the errors that are found in it.
class Document {
public:
    /// `kind` is the extension, for messages. Malformed or foreign XML is reported at once.
    Document(const SourceFile& source, std::string_view kind, std::string_view root_name,
             Diagnostics& errors);

    /// Empty for a foreign file. Of a malformed one it holds what stands before the fault.
    [[nodiscard]] Node root() const { return root_; }
    [[nodiscard]] bool is_whole() const { return is_whole_; }
    /// The offset of that fault.
    [[nodiscard]] std::size_t sound_until() const { return sound_until_; }

    [[nodiscard]] int line_of(Node element) const;
    /// Each place is reported once, and only the first few of a file.
    void report(std::size_t offset, std::string message);
    /// Runs the work, and reports its `Fault`.
    template <typename Work> void reporting(Work work) {
        try {
            work();
        } catch (const Fault& fault) {
            report(fault.offset(), fault.what());
        }
    }

private:
    void check_root(std::string_view kind, std::string_view root_name) const;

    const SourceFile* source_;
    Diagnostics* errors_;
    pugi::xml_document xml_;
    Node root_;
    bool is_whole_ = false;
    std::size_t sound_until_ = 0;
    std::set<std::size_t> reported_;
};

/// An element that is not understood may be a hypothesis or a goal, so it is never passed over.
void allow_only(Node parent, std::initializer_list<std::string_view> names);

/// Gives a repeated name the suffixes `.2`, `.3` and so on.
class UniqueNames {
public:
    std::string next(const std::string& wanted);

private:
    std::set<std::string> names_;
    std::map<std::string, int> repeats_;
};

/// The text of the element's first `Tag`, on one line.
std::string tag_of(Node element, std::string_view otherwise);

} // namespace uriel::frontend::pog
