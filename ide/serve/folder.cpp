#include "ide/serve/folder.hpp"

#include "driver/output.hpp"
#include "driver/watch.hpp"
#include "frontend/source/encoding.hpp"
#include "ide/editing/line_ends.hpp"
#include "ide/serve/guard.hpp"
#include "ide/serve/refusal.hpp"

#include <algorithm>
#include <fstream>
#include <iterator>
#include <optional>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <strings.h>

namespace uriel::ide::serve {
namespace {

namespace fs = std::filesystem;

/// Leaves room in a request for JSON's escapes.
constexpr std::size_t max_text_bytes = max_body_bytes / 2;
constexpr std::size_t most_entries_searched = 50'000;

bool is_angel(const fs::path& path) {
    return strcasecmp(path.extension().c_str(), ".angel") == 0;
}

std::optional<std::string> bytes_of(const fs::path& file, const std::string& name) {
    std::error_code fault;
    if (fs::status(file, fault).type() == fs::file_type::not_found) {
        return std::nullopt;
    }
    const std::uintmax_t size = fs::file_size(file, fault); // fails for a pipe, which might not end
    if (!fault && size > max_text_bytes) {
        throw Refusal(HttpStatus::TooLarge, fmt::format("{} is too large to edit here: over {} MiB",
                                                        name, max_text_bytes >> 20U));
    }
    std::ifstream in(fault ? fs::path() : file, std::ios::binary);
    if (!in) {
        throw Refusal(HttpStatus::Unprocessable, name + " is not a file that can be read");
    }
    return std::string(std::istreambuf_iterator<char>(in), {});
}

std::string stamp_of(const std::optional<std::string>& bytes) {
    return bytes ? fmt::format("{}-{:x}", bytes->size(), std::hash<std::string>()(*bytes)) : "";
}

} // namespace

Folder::Folder(const fs::path& root) : root_(fs::canonical(root)) {}

fs::path Folder::resolve(const std::string& path) const {
    // `weakly_canonical` follows no link beyond a part that is missing, as in `missing/../link`.
    // Once it has taken such parts out, a second pass follows them all.
    std::error_code fault;
    fs::path real = fs::weakly_canonical(root_ / path, fault);
    real = fault ? real : fs::weakly_canonical(real, fault);
    bool inside =
        !fault && path.find('\0') == std::string::npos &&
        std::mismatch(root_.begin(), root_.end(), real.begin(), real.end()).first == root_.end();
    for (fs::path part = real; inside && part != root_; part = part.parent_path()) {
        inside = !fs::is_symlink(part, fault); // one that is left dangles, and could lead anywhere
    }
    if (!inside) {
        throw Refusal(HttpStatus::Forbidden, fmt::format("{} is outside the workbench's folder, {}",
                                                         path, root_.string()));
    }
    return real;
}

fs::path Folder::resolve_angel(const std::string& path) const {
    fs::path real = resolve(path);
    if (!is_angel(real)) {
        throw Refusal(HttpStatus::Forbidden, "the workbench edits only .angel files, not " + path);
    }
    return real;
}

std::vector<std::string> Folder::list() const {
    std::vector<std::string> files;
    std::error_code fault;
    fs::recursive_directory_iterator entry(root_, fs::directory_options::skip_permission_denied,
                                           fault);
    for (std::size_t seen = 0; !fault && entry != end(entry) && seen < most_entries_searched;
         entry.increment(fault), ++seen) {
        const std::string name = entry->path().filename();
        std::error_code ignored;
        if (name.starts_with('.') || name == "node_modules") {
            entry.disable_recursion_pending();
        } else if (is_angel(name) && fs::is_regular_file(entry->symlink_status(ignored))) {
            files.push_back(entry->path().lexically_relative(root_));
        }
    }
    std::ranges::sort(files);
    return files;
}

Stored Folder::read(const std::string& path) const {
    const std::optional<std::string> bytes = bytes_of(resolve_angel(path), path);
    Stored stored{frontend::decode(bytes.value_or("")), stamp_of(bytes)};
    if (frontend::is_binary(stored.text)) {
        throw Refusal(HttpStatus::Unprocessable, path + " is a binary file, not text");
    }
    return stored;
}

std::string Folder::stamp(const std::string& path) const {
    try {
        return fmt::format("{}", fmt::join(driver::stamp_of(resolve(path)), " "));
    } catch (const Refusal&) {
        return "";
    }
}

std::string Folder::write(const std::string& path, const std::string& text,
                          const std::string& expected) {
    const std::lock_guard guard(writing_);
    const fs::path file = resolve_angel(path);
    const std::optional<std::string> old = bytes_of(file, path);
    if (stamp_of(old) != expected) {
        throw Refusal(HttpStatus::Conflict,
                      path + (expected.empty() ? " exists already" : " has changed on disk"));
    }
    const std::string bytes = editing::with_line_ends_of(old.value_or(""), text);
    if (bytes.size() > max_text_bytes) {
        throw Refusal(HttpStatus::TooLarge, "the text is too large to save from here");
    }
    std::error_code reported_below;
    fs::create_directories(file.parent_path(), reported_below);
    driver::check_writable(file);
    driver::write_file(file, [&](std::ostream& out) { out << bytes; });
    return stamp_of(bytes);
}

} // namespace uriel::ide::serve
