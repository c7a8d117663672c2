#include "study/shipped_files.h"

#include <dlfcn.h>

namespace uzawa {
namespace fs = std::filesystem;

fs::path or_shipped(const fs::path &path)
{
  std::error_code ignored;
  Dl_info library{};
  if (path.empty() || path.is_absolute() || fs::exists(path, ignored) ||
      dladdr(reinterpret_cast<void *>(&or_shipped), &library) == 0)
    return path;
  // The library is in PREFIX/lib, or one folder further down.
  const fs::path folder = fs::canonical(library.dli_fname, ignored).parent_path();
  for (const fs::path &prefix : {folder.parent_path(), folder.parent_path().parent_path()})
    if (fs::path shipped = prefix / "share/uzawa" / path; fs::exists(shipped, ignored))
      return shipped;
  return path;
}

} // namespace uzawa
