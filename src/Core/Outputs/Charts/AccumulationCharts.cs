using IcePipeline.Pipeline.Date;

namespace IcePipeline.Outputs.Charts;

/// <summary>accumulation.png and years.png: a transect's accumulation with its 95% band.</summary>
internal static class AccumulationCharts
{
    private const int Height = 240;

    public static Chart AlongTrack(DatedTransect transect)
    {
        var track = new TrackAxis(transect);
        var steps = transect.Bins.Where(bin => bin.Longest is not null).Select(bin => new Step(track.At(bin.First), track.At(bin.Last), bin.Longest!.Rate)).ToList();
        var (mean, gap) = (transect.Mean()!, steps.Max(step => step.To - step.From) / 2);
        return Draw(track.Axis, TrackAxis.Runs(steps, (left, right) => right.From - left.To > gap), $"{transect.Transect.Id}: accumulation along the track",
            FormattableString.Invariant($"Each bin over the years that are dated in it, with the 95% band. The mean is {mean.Value:F3} ± {mean.HalfInterval:F3} m w.e. a year."), transect);
    }

    public static Chart ByYear(DatedTransect transect)
    {
        var steps = transect.ByYear().Reverse().Select(year => new Step(year.StartYear, year.StartYear + 1, year.Rate)).ToList();
        return Draw(new Axis("Year, from one summer's end to the next", steps[0].From, steps[^1].To, 1200, WholeTicks: true), TrackAxis.Runs(steps, (left, right) => right.From > left.To),
            $"{transect.Transect.Id}: accumulation by year", "Each year over the part of the track in which it is dated, with the 95% band.", transect);
    }

    private static Chart Draw(Axis across, List<List<Step>> runs, string title, string subtitle, DatedTransect transect)
    {
        var extremes = runs.SelectMany(run => run).SelectMany(step => new[] { step.Rate.Value, step.Rate.Value + step.Half }).ToList();
        var chart = new Chart(across, Axis.OfRates(extremes, Height), title, subtitle, transect.Transect.Simulated);
        foreach (var run in runs)
        {
            IEnumerable<(double, double)> Edge(int side) => run.SelectMany(step => new[] { step.From, step.To }.Select(x => (x, step.Rate.Value + side * step.Half)));
            chart.Area(Edge(1).Concat(Edge(-1).Reverse()), Palette.Blue.WithAlpha(50));
            chart.Line(Edge(0), Palette.Blue, 1.8f);
        }

        return chart;
    }

    private sealed record Step(double From, double To, Rate Rate)
    {
        public double Half { get; } = Rate.HalfInterval;
    }
}
