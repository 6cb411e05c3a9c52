namespace IcePipeline.Common;

/// <summary>Running sums over pairs of values, from which their means, RMS difference and correlation follow.</summary>
internal readonly record struct PairedSums(long Count, double First, double Second, double FirstSquares, double SecondSquares, double Products)
{
    public double FirstMean => First / Count;

    public double SecondMean => Second / Count;

    public double RmsDifference => Math.Sqrt(Math.Max(0, FirstSquares - 2 * Products + SecondSquares) / Count);

    /// <summary>Pearson's. Null with under three pairs, or if either side varies by no more than rounding.</summary>
    public double? Correlation
    {
        get
        {
            var (first, second) = (FirstSquares - First * FirstMean, SecondSquares - Second * SecondMean);
            return Count >= 3 && first > 1e-10 * FirstSquares && second > 1e-10 * SecondSquares ? (Products - First * SecondMean) / Math.Sqrt(first * second) : null;
        }
    }

    public PairedSums With(double first, double second) =>
        new(Count + 1, First + first, Second + second, FirstSquares + first * first, SecondSquares + second * second, Products + first * second);
}
