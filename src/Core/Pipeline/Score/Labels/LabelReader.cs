using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Formats.Matlab;
using IcePipeline.Formats.Pictures;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Score.Labels;

/// <summary>Reads the label files of the training sets, and the ground truth of the Berkeley boundary benchmark.</summary>
internal static class LabelReader
{
    private static readonly MatSelection Selection = new(["vec_layer", "file_type", "simulated"], ["layer", "layer_binary", "raster", "groundTruth.Boundaries"]);

    public static LayerLabels Read(string name, byte[] bytes, RasterReader? readRaster = null) => InputFile.Parse(name, bytes, () =>
    {
        readRaster ??= LabelRaster.Read;
        var binary = FrameName.FileName(name).StartsWith("layer_binary_", StringComparison.OrdinalIgnoreCase);
        return MatFile.Recognises(bytes) ? ReadMat(bytes, raster => readRaster(raster, binary))
            : Picture.Recognises(bytes) ? ReadPicture(Picture.Decode(bytes), binary, readRaster)
            : throw InputFile.Foreign(bytes, "a label file (PNG, TIFF or MAT)");
    });

    private static LayerLabels ReadPicture(Picture picture, bool binary, RasterReader readRaster)
    {
        if (picture.IsLossy)
        {
            throw new UnusableInputException("JPEG does not keep exact values, so it cannot hold labels; use PNG.");
        }

        // A palette of greys may have been reordered by an optimiser, so there the levels are the numbers.
        var numbers = picture switch
        {
            { Colours: null } when picture.PaletteIndices is null || HasDistinctLevels(picture) => picture.Levels.Values,
            { PaletteIndices: { } indices } => Array.ConvertAll(indices, index => (float)index),
            _ => [.. picture.Colours!.Select((colour, at) => float.IsNaN(picture.Levels.Values[at]) ? 0f : colour)],
        };
        ClearBackground(numbers, picture.Width);
        var labels = readRaster(new Raster(picture.Height, picture.Width, numbers), binary || picture.White == 1) with
        {
            Simulated = picture.Notes.GetValueOrDefault("Disclaimer") == PictureFrame.SimulatedNote,
        };
        return picture is { Colours: not null, PaletteIndices: null } ? labels with { Layers = LabelRaster.TopDown(labels.Layers) } : labels;
    }

    private static bool HasDistinctLevels(Picture picture) => picture.Levels.Values.Distinct().Count() == picture.PaletteIndices!.Distinct().Count();

    /// <summary>Labels drawn on white, or on any other value that fills most of the picture, change places with 0.</summary>
    private static void ClearBackground(float[] numbers, int width)
    {
        // In a map of classes the deepest may fill as much, but it does not reach the top.
        var background = numbers.CountBy(number => number).MaxBy(value => value.Value);
        if (background.Key > 0 && background.Value > 0.75 * numbers.Length && numbers.AsSpan(0, Math.Min(numbers.Length, 3 * width)).Contains(background.Key))
        {
            foreach (ref var number in numbers.AsSpan())
            {
                number = number == background.Key ? 0 : number == 0 ? background.Key : number;
            }
        }
    }

    private static LayerLabels ReadMat(byte[] bytes, Func<Raster, LayerLabels> readRaster)
    {
        var file = MatFile.Read(bytes, Selection);
        if (file["groundTruth"] is { } truth)
        {
            return ReadLabellings(truth is MatCell cell ? cell.Items : [truth]);
        }

        var raster = (file.Grid("layer") ?? file.Grid("raster") ?? file.Grid("layer_binary"))?.ByColumn.Transposed();
        if (file["vec_layer"] is MatNumbers rows)
        {
            var frame = raster is null ? MatFile.Read(bytes, new MatSelection([], ["echo_tmp"])).Grid("echo_tmp")?.ByColumn : null;
            var (traces, bins) = raster is not null ? (raster.Columns, raster.Rows)
                : frame is not null ? (frame.Rows, frame.Columns)
                : throw new UnusableInputException("it has vec_layer, but no layer, raster or echo_tmp to give the frame's size.");
            return new LayerLabels(traces, bins, ReadRows(rows, traces, bins)) { StoredMaps = raster is null ? null : [LabelRaster.Map(raster)], Simulated = file.Numbers("simulated") is [not 0] };
        }

        return raster is not null
            ? readRaster(raster)
            : throw new UnusableInputException(
                $"this {MatFrame.CompanionKind(file) ?? "MAT file"} holds no labels that can be read: it has no matrix named layer, raster or vec_layer. It holds {InputFile.List(file.Fields.Keys)}.");
    }

    /// <summary>Rows are counted from 1. A layer with no pick keeps its place, unless it only pads the end.</summary>
    private static List<float[]> ReadRows(MatNumbers rows, int traces, int bins)
    {
        if (rows.Values.Length > 0 && rows.Columns != traces)
        {
            throw new UnusableInputException($"vec_layer is {rows.Rows} by {rows.Columns}, and should be layers by the {traces} traces.");
        }

        var layers = Enumerable.Range(0, rows.Values.Length > 0 ? InputLimits.Check("the number of layers", rows.Rows, InputLimits.Layers) : 0)
            .Select(layer => Enumerable.Range(0, traces).Select(trace => rows[layer, trace] is >= 0.5 and var row && row < bins + 0.5 ? (float)(row - 1) : float.NaN).ToArray())
            .ToList();
        return layers[..(layers.FindLastIndex(layer => layer.Any(float.IsFinite)) + 1)];
    }

    /// <summary>Several people's boundaries of one picture. The layers are those of the first.</summary>
    private static LayerLabels ReadLabellings(IReadOnlyList<MatValue> labellings)
    {
        var rasters = labellings.Select(item => (item as MatStruct)?.Grid("Boundaries")?.ByColumn.Transposed()).ToList();
        return rasters is [{ } first, ..] && rasters.All(raster => (raster?.Rows, raster?.Columns) == (first.Rows, first.Columns))
            ? LabelRaster.Read(first, binary: true) with { StoredMaps = [.. rasters.Select(raster => LabelRaster.Map(raster!))] }
            : throw new UnusableInputException("groundTruth should hold structs with Boundaries, all of one size.");
    }
}
