// Private to uriel: not installed.
#pragma once

#include <filesystem>
#include <mutex>
#include <string>
#include <vector>

namespace uriel::ide::serve {

/// A file's text, and a stamp that changes when its bytes do. A missing file has an empty stamp.
struct Stored {
    std::string text;
    std::string stamp;
};

/// The `.angel` files beneath one folder. Every member throws `Refusal` for a path that leads
/// outside it, by `..` or by a symbolic link.
class Folder {
public:
    explicit Folder(const std::filesystem::path& root);

    [[nodiscard]] const std::filesystem::path& root() const { return root_; }
    /// The real place of `path`, which is absolute or relative to the root, and need not exist.
    [[nodiscard]] std::filesystem::path resolve(const std::string& path) const;
    /// Relative to the root, and sorted. Hidden folders are left out.
    [[nodiscard]] std::vector<std::string> list() const;
    [[nodiscard]] Stored read(const std::string& path) const;
    /// Changes whenever the file, of any kind, is saved, made or removed. It is empty, and nothing
    /// is thrown, for a path that leads outside.
    [[nodiscard]] std::string stamp(const std::string& path) const;
    /// Replaces the file in one step, provided that it still has the stamp `expected`. Returns the
    /// new stamp.
    std::string write(const std::string& path, const std::string& text,
                      const std::string& expected);

private:
    [[nodiscard]] std::filesystem::path resolve_angel(const std::string& path) const;

    std::filesystem::path root_;
    std::mutex writing_;
};

} // namespace uriel::ide::serve
