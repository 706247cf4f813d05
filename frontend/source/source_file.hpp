#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::frontend {

/// Both count from 1; a column counts characters, not bytes.
struct Position {
    int line = 1;
    int column = 1;
};

inline constexpr std::size_t max_file_bytes = std::size_t{64} << 20U;

/// A file's text as valid UTF-8 with `\n` line ends and plain punctuation, however it was saved.
class SourceFile {
public:
    SourceFile(std::string path, std::string_view bytes);
    /// Unless `is_exact`, typographic punctuation becomes plain. SMT-LIB is always exact, since two
    /// of its symbols may differ in nothing else.
    SourceFile(std::string path, std::string_view bytes, bool is_exact);

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] const std::string& text() const { return text_; }
    [[nodiscard]] Position position(std::size_t offset) const;
    /// Without its line end; empty when there is no such line.
    [[nodiscard]] std::string_view line(int number) const;

private:
    std::string path_;
    std::string text_;
    std::vector<std::uint32_t> line_starts_;
    std::vector<std::uint32_t> continuation_bytes_; // so that a column on a long line is cheap
};
using SourcePtr = std::shared_ptr<const SourceFile>;

struct Diagnostic {
    std::string file;
    Position position;
    std::string message;
    std::string source_line;

    static Diagnostic at(const SourceFile& source, Position position, std::string message);
};
using Diagnostics = std::vector<Diagnostic>;

/// Null, with a diagnostic, for a file that is missing, unreadable, binary or too large.
SourcePtr read_source(const std::string& path, Diagnostics& errors);

} // namespace uriel::frontend
