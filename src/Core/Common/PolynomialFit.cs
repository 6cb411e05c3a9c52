namespace IcePipeline.Common;

/// <summary>A fitted curve at one of its samples.</summary>
/// <param name="FromOthers">Its value if that sample had been left out.</param>
internal readonly record struct FittedPoint(double Fitted, double FromOthers, double FromOthersError);

/// <summary>Weighted least squares for a short series of Legendre polynomials, each coefficient with a normal prior about zero.</summary>
internal static class PolynomialFit
{
    /// <param name="samples">In ascending order of x. A weight is one over a variance.</param>
    /// <param name="priorSpreads">The standard deviation of each coefficient, from the constant's on.</param>
    public static FittedPoint[] Of((double X, (double Value, double Weight) Y)[] samples, double[] priorSpreads)
    {
        var (terms, first, width) = (priorSpreads.Length, samples[0].X, Math.Max(1e-9, samples[^1].X - samples[0].X));
        var bases = Array.ConvertAll(samples, sample => Legendre(2 * (sample.X - first) / width - 1, terms));
        var (coefficients, covariance, gain) = (new double[terms], new double[terms, terms], new double[terms]);
        for (var term = 0; term < terms; term++)
        {
            covariance[term, term] = priorSpreads[term] * priorSpreads[term];
        }

        // Gives the curve and its variance, and leaves in gain the covariance of each coefficient with it.
        (double Value, double Variance) Predict(double[] basis)
        {
            var (value, variance) = (0.0, 0.0);
            for (var row = 0; row < terms; row++)
            {
                gain[row] = 0;
                for (var column = 0; column < terms; column++)
                {
                    gain[row] += covariance[row, column] * basis[column];
                }

                (value, variance) = (value + coefficients[row] * basis[row], variance + gain[row] * basis[row]);
            }

            return (value, variance);
        }

        // Recursive least squares takes one sample at a time, and needs no matrix inverse.
        foreach (var (sample, basis) in samples.Zip(bases))
        {
            var (value, variance) = Predict(basis);
            var share = 1 / (variance + 1 / sample.Y.Weight);
            for (var row = 0; row < terms; row++)
            {
                coefficients[row] += gain[row] * share * (sample.Y.Value - value);
                for (var column = 0; column < terms; column++)
                {
                    covariance[row, column] -= gain[row] * gain[column] * share;
                }
            }
        }

        return [.. samples.Zip(bases, (sample, basis) =>
        {
            var (value, variance) = Predict(basis);
            var leverage = Math.Min(0.999, variance * sample.Y.Weight);
            return new FittedPoint(value, (value - leverage * sample.Y.Value) / (1 - leverage), Math.Sqrt(Math.Max(0, variance) / (1 - leverage)));
        })];
    }

    private static double[] Legendre(double x, int terms)
    {
        var values = new double[terms];
        for (var degree = 0; degree < terms; degree++)
        {
            values[degree] = degree == 0 ? 1 : degree == 1 ? x : ((2 * degree - 1) * x * values[degree - 1] - (degree - 1) * values[degree - 2]) / degree;
        }

        return values;
    }
}
