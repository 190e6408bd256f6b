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

// The stretch of some work between two fractions of it.
class Stage : public Progress {
 public:
  Stage(Progress& whole, const double from, const double to)
      : whole_(whole), from_(from), to_(to) {}

  void update(const double fraction) override { whole_.update(from_ + (to_ - from_) * fraction); }

 private:
  Progress& whole_;
  double from_;
  double to_;
};

}  // namespace codazero

#endif
