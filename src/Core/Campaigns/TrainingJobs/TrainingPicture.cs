using IcePipeline.Outputs.Charts;
using IcePipeline.Training;

namespace IcePipeline.Campaigns.TrainingJobs;

/// <summary>A training's loss and validation scores, against its steps.</summary>
internal static class TrainingPicture
{
    public static void Write(Stream stream, Recipe recipe, TrainingCurves curves)
    {
        // The first steps' loss can be many times the rest, and would flatten it.
        var top = Math.Max(1, 1.05 * curves.Losses.Skip(curves.Losses.Count / 20).Select(point => point.Loss).DefaultIfEmpty().Max());
        using var chart = new Chart(
            new Axis("Step", 0, recipe.TotalSteps(), 760, WholeTicks: true), new Axis("Loss, and validation F", top, 0, 400), $"{recipe.Network}", "", curves.Simulated);
        void Draw(string label, ScottPlot.Color colour, float dotSize, IEnumerable<(double Step, double Value)> points)
        {
            chart.Line(points, colour, dotSize > 0 ? 2 : 1);
            chart.Dots(points, colour, dotSize);
            chart.Legend((label, colour));
        }

        var validated = curves.Epochs.Where(epoch => epoch.Validation is not null).ToList();
        Draw("loss", Palette.Grey, 0, curves.Losses.Select(point => ((double)point.Step, point.Loss)));
        Draw("mean loss of an epoch", Palette.Ink, 6, curves.Epochs.Select(epoch => ((double)epoch.Step, epoch.Loss)));
        Draw("validation ODS", Palette.Blue, 6, validated.Select(epoch => ((double)epoch.Step, epoch.Validation!.Ods)));
        Draw("validation ODS at 2 px", Palette.Red, 6, validated.Select(epoch => ((double)epoch.Step, epoch.Validation!.StrictOds)));
        chart.WritePng(stream);
    }
}
