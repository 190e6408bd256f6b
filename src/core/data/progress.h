// How long work reports to its caller.
#ifndef CODAZERO_CORE_PROGRESS_H
#define CODAZERO_CORE_PROGRESS_H

namespace codazero {

class Progress {
 public:
  virtual ~Progress() = default;

  // Call from the main thread only. Throws when the user interrupts.
  virtual void update(double fraction) = 0;
};

}  // namespace codazero

#endif
