#include "frontend/source/source_file.hpp"

#include "frontend/source/encoding.hpp"
#include "frontend/source/size_limit.hpp"

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <limits>
#include <stdexcept>
#include <system_error>

#include <fmt/core.h>
#include <strings.h>

namespace uriel::frontend {
namespace {

namespace fs = std::filesystem;

class Unreadable : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

std::string read_bytes(const std::string& path) {
    std::error_code fault;
    const fs::file_status status = fs::status(path, fault);
    if (fault) {
        throw Unreadable("cannot read the file: " + fault.message());
    }
    if (!fs::is_regular_file(status)) { // a pipe or a device might never end
        throw Unreadable(fs::is_directory(status) ? "this is a folder, not a file"
                                                  : "this is not a regular file");
    }
    std::ifstream stream(path, std::ios::binary);
    const std::uintmax_t size = stream ? fs::file_size(path, fault) : 0;
    if (!stream || fault) {
        throw Unreadable("cannot read the file: " + std::generic_category().message(errno));
    }
    if (const std::uintmax_t limit = size_limit(path); size > limit) {
        throw Unreadable(fmt::format("the file is too large: {} bytes, and the limit is {} MiB",
                                     size, limit >> 20U));
    }
    std::string bytes(size, '\0');
    if (!stream.read(bytes.data(), static_cast<std::streamsize>(size))) {
        throw Unreadable("cannot read the file to its end");
    }
    return bytes;
}

bool is_smtlib(const std::string& path) {
    return strcasecmp(std::filesystem::path(path).extension().c_str(), ".smt2") == 0;
}

} // namespace

SourceFile::SourceFile(std::string path, std::string_view bytes)
    : SourceFile(std::move(path), bytes, false) {}

SourceFile::SourceFile(std::string path, std::string_view bytes, bool is_exact)
    : path_(std::move(path)),
      text_(is_exact || is_smtlib(path_) ? decode(bytes) : plain_punctuation(decode(bytes))),
      line_starts_{0} {
    if (text_.size() >= std::numeric_limits<std::uint32_t>::max()) {
        throw Unreadable("the file is too large: as UTF-8, it has over 4 GiB");
    }
    for (std::uint32_t offset = 0; offset < text_.size(); ++offset) {
        if (text_[offset] == '\n') {
            line_starts_.push_back(offset + 1);
        } else if (is_continuation(text_[offset])) {
            continuation_bytes_.push_back(offset);
        }
    }
}

Position SourceFile::position(std::size_t offset) const {
    offset = std::min(offset, text_.size());
    const auto next_line = std::upper_bound(line_starts_.begin(), line_starts_.end(), offset);
    const std::size_t start = *std::prev(next_line);
    const auto characters_before = [&](std::size_t end) {
        const auto& skipped = continuation_bytes_;
        return end - (std::lower_bound(skipped.begin(), skipped.end(), end) - skipped.begin());
    };
    return {static_cast<int>(next_line - line_starts_.begin()),
            static_cast<int>(characters_before(offset) - characters_before(start)) + 1};
}

std::string_view SourceFile::line(int number) const {
    const auto next = static_cast<std::size_t>(number);
    if (number < 1 || next > line_starts_.size()) {
        return {};
    }
    const std::size_t start = line_starts_[next - 1];
    const std::size_t end = next < line_starts_.size() ? line_starts_[next] - 1 : text_.size();
    return std::string_view(text_).substr(start, end - start);
}

Diagnostic Diagnostic::at(const SourceFile& source, Position position, std::string message) {
    constexpr std::size_t longest_line_shown = 100'000;
    const std::string_view line = source.line(position.line);
    return {source.path(), position, std::move(message),
            std::string(line.size() <= longest_line_shown ? line : "")};
}

SourcePtr read_source(const std::string& path, Diagnostics& errors) {
    try {
        auto source = std::make_shared<const SourceFile>(path, read_bytes(path));
        if (is_binary(source->text())) {
            throw Unreadable("this is a binary file, not text");
        }
        return source;
    } catch (const Unreadable& fault) {
        errors.push_back({path, {}, fault.what(), ""});
    } catch (const std::bad_alloc&) {
        errors.push_back({path, {}, "out of memory while reading the file", ""});
    }
    return nullptr;
}

} // namespace uriel::frontend
