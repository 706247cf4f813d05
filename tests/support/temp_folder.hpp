#pragma once

#include <string>
#include <string_view>

namespace uriel::tests {

/// A new folder that is removed with this object.
class TempFolder {
public:
    TempFolder();
    TempFolder(const TempFolder&) = delete;
    TempFolder& operator=(const TempFolder&) = delete;
    ~TempFolder();

    [[nodiscard]] std::string path(const std::string& name = "") const;
    /// Makes the folders that the name needs, and returns the file's path.
    std::string write(const std::string& name, std::string_view bytes) const;
    /// The same, for a script that may be run.
    std::string write_script(const std::string& name, std::string_view text) const;

private:
    std::string path_;
};

/// Throws when the file cannot be read.
std::string read_file(const std::string& path);

} // namespace uriel::tests
