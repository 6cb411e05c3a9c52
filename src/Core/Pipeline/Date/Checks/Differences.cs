using IcePipeline.Contracts;

namespace IcePipeline.Pipeline.Date.Checks;

/// <summary>Running sums from which bias and RMSE follow.</summary>
internal readonly record struct Differences(long Count, double Sum, double SumOfSquares)
{
    public double Rmse => Math.Sqrt(SumOfSquares / Count);

    public static Differences operator +(Differences a, Differences b) => new(a.Count + b.Count, a.Sum + b.Sum, a.SumOfSquares + b.SumOfSquares);

    public static Differences Of(IEnumerable<double> differences) => differences.Aggregate(default(Differences), (sums, each) => sums + new Differences(1, each, each * each));

    /// <summary>Null if there are none.</summary>
    public Agreement? Report() => Count == 0 ? null : new Agreement(Count, Math.Round(Sum / Count, 4) + 0.0, Math.Round(Rmse, 4));
}
