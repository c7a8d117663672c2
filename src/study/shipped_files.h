#pragma once

#include <filesystem>

namespace uzawa {

/// `path` if it exists; else the installed file of that relative name, such as params/stokes.prm,
/// if there is one.
std::filesystem::path or_shipped(const std::filesystem::path &path);

} // namespace uzawa
