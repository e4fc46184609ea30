package io.vrpmon.internal.model.inference.pricing;

import io.vrpmon.internal.kernels.PortableMath;
import io.vrpmon.internal.kernels.Trigonometry;

/** A finite complex number. Hipparchus's guards and elementary functions would triple the cost. */
record Complex(double re, double im) {
  Complex plus(Complex other) {
    return new Complex(re + other.re, im + other.im);
  }

  /** This times the factor, plus the offset. */
  Complex affine(double factor, double offset) {
    return new Complex(re * factor + offset, im * factor);
  }

  Complex minus(Complex other) {
    return new Complex(re - other.re, im - other.im);
  }

  Complex times(double factor) {
    return new Complex(re * factor, im * factor);
  }

  Complex times(Complex other) {
    return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
  }

  Complex over(Complex other) {
    double scale = 1 / other.squaredModulus();
    return new Complex(
        (re * other.re + im * other.im) * scale, (im * other.re - re * other.im) * scale);
  }

  double squaredModulus() {
    return re * re + im * im;
  }

  /** The principal root of a number other than zero. */
  Complex sqrt() {
    double larger = Math.sqrt((Math.sqrt(squaredModulus()) + Math.abs(re)) / 2);
    double smaller = Math.abs(im) / (2 * larger);
    return new Complex(re < 0 ? smaller : larger, Math.copySign(re < 0 ? larger : smaller, im));
  }

  Complex exp() {
    double modulus = PortableMath.exp(re);
    return new Complex(modulus * Trigonometry.cos(im), modulus * Trigonometry.sin(im));
  }

  /** The principal logarithm. */
  Complex log() {
    return new Complex(PortableMath.log(squaredModulus()) / 2, Trigonometry.atan2(im, re));
  }

  /** The polynomial with these coefficients, the constant first. */
  Complex series(double[] coefficients) {
    Complex sum = new Complex(0, 0);
    for (int n = coefficients.length - 1; n >= 0; n--) {
      sum = sum.times(this).affine(1, coefficients[n]);
    }
    return sum;
  }
}
