using IcePipeline.Contracts;
using IcePipeline.Pipeline.Date.Checks;

namespace IcePipeline.Outputs.Charts;

/// <summary>One site's field accumulation beside one transect's, period by period.</summary>
internal static class StakeChart
{
    public static Chart Draw(IReadOnlyList<StakePair> pairs, bool simulated)
    {
        var across = new Axis("Middle of the period", pairs.Min(pair => Year(pair.Start)) - 0.2, pairs.Max(pair => Year(pair.End)) + 0.2, 760, WholeTicks: true);
        double[] extremes = [.. pairs.SelectMany(pair => new[] { pair.Radar.High95, pair.FieldMWePerYear, pair.FieldMWePerYear + (pair.FieldError ?? 0) })];
        var subtitle = FormattableString.Invariant(
            $"Against {pairs[0].Transect}, {pairs.Min(pair => pair.DistanceKm):F1} km away. Bars: the field's stated error, and the radar's 95% interval.");
        var chart = new Chart(across, Axis.OfRates(extremes, 340), pairs[0].Site, subtitle, simulated);
        void Draw(ScottPlot.Color colour, int side, Func<StakePair, (double Value, double Low, double High)> of)
        {
            // The two are set a little apart, so that their bars do not hide each other.
            double X(StakePair pair) => across.ValueAt(across.PixelAt((Year(pair.Start) + Year(pair.End)) / 2) + 3 * side);
            foreach (var run in TrackAxis.Runs(pairs.Where(pair => pair.Years < StakeComparison.LongestYear), (left, right) => Math.Abs(Year(right.Start) - Year(left.End)) > 0.2))
            {
                chart.Line(run.Select(pair => (X(pair), of(pair).Value)), colour.WithAlpha(130));
            }

            foreach (var pair in pairs)
            {
                var (value, low, high) = of(pair);
                chart.Line([(X(pair), low), (X(pair), high)], colour);
                if (pair.Years >= StakeComparison.LongestYear)
                {
                    chart.Line([(Year(pair.Start), value), (Year(pair.End), value)], colour, pattern: ScottPlot.LinePattern.DenselyDashed);
                }
            }

            chart.Dots(pairs.Select(pair => (X(pair), of(pair).Value)), colour);
        }

        Draw(Palette.Blue, -1, pair => (pair.FieldMWePerYear, pair.FieldMWePerYear - (pair.FieldError ?? 0), pair.FieldMWePerYear + (pair.FieldError ?? 0)));
        Draw(Palette.Red, 1, pair => (pair.Radar.MWePerYear, pair.Radar.Low95, pair.Radar.High95));
        chart.Legend(("field", Palette.Blue), ("radar", Palette.Red));
        return chart;
    }

    private static double Year(DateOnly day) => day.Year + (day.DayOfYear - 1) / 365.25;
}
