#pragma once

#include <uzawa/base/parameter.h>

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

namespace uzawa {

/// The base of a value that can fail long after it is read, and then says where it was set.
struct Cited
{
  std::string origin;
};

/// The values of all parameters of a run. Every value is checked when it is set.
class Settings
{
public:
  /// Applies a `.prm` file.
  void read(const std::filesystem::path &file);

  /// Sets `Section/Key`. Messages cite `origin`; a relative path starts from `folder`.
  void set(const std::string &key, const std::string &value, const std::string &origin = "",
           const std::filesystem::path &folder = {});

  template <class T>
  T operator[](const Parameter<T> &parameter) const
  {
    T value = parameter.parse(text(parameter.key));
    if constexpr (std::is_base_of_v<Cited, T>)
      value.origin = place(parameter.key);
    return value;
  }

  /// The value as it was written, or the default.
  [[nodiscard]] std::string text(const std::string &key) const;

  /// The names of the sections `kind NAME`, in the order of their first setting.
  [[nodiscard]] std::vector<std::string> sections(const std::string &kind) const;

  /// Throws an InputError that cites the place where `key` was set.
  [[noreturn]] void refuse(const std::string &key, const std::string &reason) const;

  /// A parameter file with every key, which gives these settings again.
  [[nodiscard]] std::string to_prm(bool with_descriptions = false) const;

  /// Every key with its value, the defaults included.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> all() const;

  /// "origin: key" for each value other than the default that neither these settings nor a copy
  /// has been asked for.
  [[nodiscard]] std::vector<std::string> unread() const;

private:
  struct Entry
  {
    std::string key, value, origin;
    std::shared_ptr<bool> was_read = std::make_shared<bool>(false);
  };
  [[nodiscard]] std::string place(const std::string &key) const;
  [[nodiscard]] const Entry *find(const std::string &key) const;

  std::vector<Entry> entries;
};

} // namespace uzawa
