using IcePipeline.Checks;
using IcePipeline.Contracts;
using SkiaSharp;

namespace IcePipeline.Exports.Charts;

/// <summary>One site's field accumulation beside one transect's, period by period.</summary>
internal static class StakeChart
{
    public static void Write(Stream stream, IReadOnlyList<StakePair> pairs, bool simulated)
    {
        static double Year(DateOnly day) => day.Year + (day.DayOfYear - 1) / 365.25;
        var across = new Axis("Middle of the period", pairs.Min(pair => Year(pair.Start)) - 0.2, pairs.Max(pair => Year(pair.End)) + 0.2, 760, MinTickStep: 1);
        double[] extremes = [.. pairs.SelectMany(pair => new[] { pair.Radar.High95, pair.FieldMWePerYear, pair.FieldMWePerYear + (pair.FieldError ?? 0) })];
        using var chart = new Chart(across, Chart.RateAxis(extremes, 340), pairs[0].Site,
            FormattableString.Invariant($"Against {pairs[0].Transect}, {pairs.Min(pair => pair.DistanceKm):F1} km away. Bars: the field's stated error, and the radar's 95% interval."), simulated);
        void Draw(string name, SKColor colour, int side, Func<StakePair, (double Value, double Low, double High)> of)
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
                chart.Line(pair.Years < StakeComparison.LongestYear ? [] : [(Year(pair.Start), value), (Year(pair.End), value)], colour, dashed: true);
                chart.Dot(X(pair), value, colour);
            }

            var (left, middle) = (chart.Figure.Plot.Right + 12, chart.Figure.Plot.Top + 22 + 11 * side);
            chart.Figure.Fill(SKRect.Create(left, middle - 4, 8, 8), colour, 4);
            chart.Figure.Text(name, left + 14, middle + 5, 14, Figure.Ink);
        }

        Draw("field", Chart.Blue, -1, pair => (pair.FieldMWePerYear, pair.FieldMWePerYear - (pair.FieldError ?? 0), pair.FieldMWePerYear + (pair.FieldError ?? 0)));
        Draw("radar", Chart.Red, 1, pair => (pair.Radar.MWePerYear, pair.Radar.Low95, pair.Radar.High95));
        chart.WritePng(stream);
    }
}
