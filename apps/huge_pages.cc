// Asks Linux for huge pages under large allocations: the first touch of small ones takes a third of
// a large solve. deal.II's vectors zero their memory as they get it, so the hint has to come from
// the allocation itself. That is a choice for a program, so it is no part of the library.
#include <malloc.h>
#include <sys/mman.h>

#include <cerrno>
#include <memory>
#include <new>

namespace {

void *with_hint(void *block, std::size_t bytes)
{
  constexpr std::size_t page = 4096;
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  if (void *start = block; block != nullptr && bytes >= huge_page)
    if (std::align(page, 1, start, bytes) != nullptr)
      madvise(start, bytes, MADV_HUGEPAGE);
  return block;
}

} // namespace

extern "C" int posix_memalign(void **block, std::size_t alignment, std::size_t bytes) noexcept
{
  *block = with_hint(memalign(alignment, bytes), bytes);
  return *block == nullptr ? ENOMEM : 0;
}

void *operator new(std::size_t bytes)
{
  if (void *block = with_hint(malloc(bytes), bytes))
    return block;
  throw std::bad_alloc();
}

void operator delete(void *block) noexcept
{
  free(block);
}

void operator delete(void *block, std::size_t /*bytes*/) noexcept
{
  free(block);
}
