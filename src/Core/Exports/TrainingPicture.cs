using IcePipeline.Training;
using IcePipeline.Training.Jobs;
using SkiaSharp;

namespace IcePipeline.Exports;

/// <summary>A training's loss and validation scores, against its steps.</summary>
internal static class TrainingPicture
{
    public static void Write(Stream stream, Recipe recipe, TrainingCurves curves)
    {
        // The first steps' loss can be many times the rest, and would flatten it.
        var top = Math.Max(1, 1.05 * curves.Losses.Skip(curves.Losses.Count / 20).Select(point => point.Loss).DefaultIfEmpty().Max());
        var (across, down) = (new Axis("step", 0, recipe.TotalSteps(), 760, MinTickStep: 1), new Axis("loss, and validation F", top, 0, 400));
        using var figure = new Figure(across, down);
        figure.Fill(figure.Plot, SKColors.White);
        figure.Text($"{recipe.Network}", Figure.Left, 34, 20, Figure.Ink);
        var left = (float)Figure.Left;
        void Draw(string label, SKColor colour, float dot, IEnumerable<(int Step, double Value)> values)
        {
            SKPoint[] points = [.. values.Select(point => new SKPoint(Figure.Left + (float)across.PixelAt(point.Step), Figure.Top + (float)down.PixelAt(Math.Min(top, point.Value))))];
            if (points.Length == 0)
            {
                return;
            }

            using var pen = new SKPaint { Color = colour, IsAntialias = true, StrokeWidth = dot > 0 ? 2 : 1 };
            figure.Canvas.DrawPoints(SKPointMode.Polygon, points, pen);
            Array.ForEach(points, point => figure.Canvas.DrawCircle(point, dot, pen));
            figure.Fill(SKRect.Create(left, 53, 18, 3), colour);
            left += 44 + figure.Text(label, left + 24, 59, 13, Figure.FaintInk);
        }

        var (validated, source) = (curves.Epochs.Where(epoch => epoch.Validation is not null).ToList(), curves.Simulated ? "simulated validation" : "validation");
        Draw("loss", new SKColor(0xa9, 0xb4, 0xbf), 0, curves.Losses.Select(point => (point.Step, point.Loss)));
        Draw("mean loss of an epoch", Figure.Ink, 3, curves.Epochs.Select(epoch => (epoch.Step, epoch.Loss)));
        Draw($"{source} ODS", new SKColor(0x00, 0x72, 0xb2), 3, validated.Select(epoch => (epoch.Step, epoch.Validation!.Ods)));
        Draw($"{source} ODS at 2 px", new SKColor(0xd5, 0x5e, 0x00), 3, validated.Select(epoch => (epoch.Step, epoch.Validation!.StrictOds)));
        figure.WritePng(stream);
    }
}
