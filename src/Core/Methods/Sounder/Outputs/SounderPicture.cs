using System.Runtime.InteropServices;
using IcePipeline.Common;
using IcePipeline.Outputs.Charts;
using IcePipeline.Pipeline.Date;
using SkiaSharp;
using Color = ScottPlot.Color;

namespace IcePipeline.Methods.Sounder.Outputs;

/// <summary>echogram.png: a depth sounder's transect as it was recorded, with its picks and any classes.</summary>
internal sealed class SounderPicture
{
    private const int Width = 1300, Height = 680;
    private const float Tint = 0.3f;

    private static readonly Color LayersColour = Palette.Green, BedColour = Palette.Blue, BedrockColour = Palette.Orange, BridgeColour = Palette.Yellow;

    private readonly DatedTransect _transect;
    private readonly bool _timed;
    private readonly double[] _along;
    private readonly double _step;
    private readonly Axis _across, _down;

    private SounderPicture(DatedTransect transect)
    {
        var soundings = transect.Soundings;
        var inKm = soundings.All(sounding => sounding.Measured) && soundings[^1].AlongMetres > soundings[0].AlongMetres;
        (_transect, _timed) = (transect, transect.Transect.Pieces.All(piece => piece.Outline.Time is not null));
        _along = [.. soundings.Select((sounding, index) => inKm ? sounding.DistanceKm : index)];
        _step = _along.Length > 1 ? (_along[^1] - _along[0]) / (_along.Length - 1) : 1;
        _across = new Axis(inKm ? "Distance along the segment (km)" : "Trace", _along[0] - _step / 2, _along[^1] + _step / 2, Width, !inKm);
        var (top, bottom) = (soundings.Min(sounding => Level(sounding, -0.5)), soundings.Max(sounding => Level(sounding, sounding.Piece.Outline.Bins - 0.5)));
        _down = new Axis(_timed ? "Two-way time (µs)" : "Row", top, bottom, Height, !_timed);
    }

    private bool HasClasses => _transect.LayerNames!.Contains(IceColumn.LayersEnd);

    public static void Write(Stream stream, DatedTransect transect) => new SounderPicture(transect).Write(stream);

    private void Write(Stream stream)
    {
        var transect = _transect.Transect;
        using var chart = new Chart(_across, _down, $"{transect.SegmentId}, transect {transect.Number}", Words.Count(transect.Pieces.Count, "frame"), transect.Simulated, grid: false);
        using var echogram = Render();
        chart.Backdrop(echogram);
        DrawLine(chart, IceColumn.Surface, Palette.Red);
        DrawLine(chart, IceColumn.Bed, BedColour);
        chart.Legend(("surface", Palette.Red), ("bed", BedColour));
        chart.Legend(HasClasses ? [("layers", LayersColour), ("bedrock", BedrockColour)] : [("bridged", BridgeColour)]);
        chart.WritePng(stream);
    }

    private double Level(Sounding sounding, double bin) => _timed ? 1e6 * sounding.Piece.Outline.Time!.TwoWayTimeSeconds(sounding.Trace, bin) : bin;

    private void DrawLine(Chart chart, string name, Color colour)
    {
        var picks = _transect.Soundings.Select((sounding, index) => (Index: index, Pick: _transect.PickOf(sounding, name))).Where(trace => trace.Pick is not null)
            .Select(trace => (trace.Index, trace.Pick!.Value.Bridged, Point: (_along[trace.Index], Level(_transect.Soundings[trace.Index], trace.Pick.Value.Bin))));
        foreach (var run in TrackAxis.Runs(picks, (left, right) => right.Index > left.Index + 1 || left.Bridged != right.Bridged || _along[right.Index] - _along[left.Index] > 4 * _step))
        {
            chart.Line(run.Select(pick => pick.Point), run[0].Bridged ? BridgeColour : colour, 1.8f);
        }
    }

    private SKImage Render()
    {
        var pixels = new SKColor[Width * Height];
        Array.Fill(pixels, Palette.NoData.ToSKColor());
        for (int x = 0, index = 0; x < Width; x++)
        {
            var at = _across.ValueAt(x + 0.5);
            while (index < _along.Length - 1 && _along[index] + _along[index + 1] < 2 * at)
            {
                index++;
            }

            // A missing frame stays blank.
            if (Math.Abs(_along[index] - at) <= 2 * _step)
            {
                RenderTrace(_transect.Soundings[index], pixels.AsSpan(x));
            }
        }

        return SKImage.FromPixelCopy(new SKImageInfo(Width, Height, SKColorType.Bgra8888, SKAlphaType.Opaque), MemoryMarshal.AsBytes(pixels.AsSpan()));
    }

    /// <summary>Strong echoes are dark, as in the archive's own pictures.</summary>
    private void RenderTrace(Sounding sounding, Span<SKColor> pixels)
    {
        var (outline, mapping) = (sounding.Piece.Outline, sounding.Piece.Outline.Mapping);
        var column = Math.Clamp((int)Math.Round(mapping.ColumnAt(sounding.Trace)), 0, mapping.Columns - 1);
        double Bin(string name) => _transect.PickOf(sounding, name)?.Bin ?? double.NaN;
        var (surface, layersEnd, bed, bedrockEnd) = (Bin(IceColumn.Surface), Bin(IceColumn.LayersEnd), Bin(IceColumn.Bed), Bin(IceColumn.BedrockEnd));
        for (var y = 0; y < Height; y++)
        {
            var bin = _timed ? outline.Time!.BinAt(sounding.Trace, _down.ValueAt(y + 0.5) / 1e6) : _down.ValueAt(y + 0.5);
            var row = (int)Math.Round(mapping.RowAt(sounding.Trace, bin));
            if (row >= 0 && row < mapping.Rows && outline.Preview[row * mapping.Columns + column] is > 0 and var level)
            {
                Color? tint = bin >= bed && bin <= bedrockEnd ? BedrockColour : bin >= surface && bin <= layersEnd ? LayersColour : null;
                byte Shade(byte? channel) => (byte)(channel is { } tinted ? float.Lerp(255 - level, tinted, Tint) : 255 - level);
                pixels[y * Width] = new SKColor(Shade(tint?.R), Shade(tint?.G), Shade(tint?.B));
            }
        }
    }
}
