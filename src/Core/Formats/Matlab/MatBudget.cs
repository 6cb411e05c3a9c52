using IcePipeline.Common;

namespace IcePipeline.Formats.Matlab;

/// <summary>Holds the reading of one MAT file to the <see cref="InputLimits"/>.</summary>
internal sealed class MatBudget(long fileBytes)
{
    private long bytes;
    private long items;
    private long samples;

    public void Enter(int depth)
    {
        InputLimits.Check("the nesting of structs and cells", depth, InputLimits.Nesting);
        InputLimits.Check("the number of variables, fields and cells", ++items, InputLimits.Items);
    }

    public void Spend(long byteCount)
    {
        bytes += byteCount;
        if (bytes > InputLimits.DecompressedBytes)
        {
            throw new UnusableInputException($"its contents decompress past the limit of {InputLimits.DecompressedBytes >> 30} GiB.");
        }
    }

    public void AddGrid(string path, long count) => InputLimits.CheckCompression(path, samples += count, fileBytes);

    /// <summary>The rows and columns of an array with MATLAB's dimensions, once they are known to be within the limits.</summary>
    public static (int Rows, int Columns) Shape(string path, IReadOnlyList<long> dimensions, bool isGrid)
    {
        if (dimensions.Contains(0))
        {
            return ((int)Math.Clamp(dimensions[0], 0, InputLimits.Side), dimensions is [0, var width] ? (int)Math.Clamp(width, 0, InputLimits.Side) : 0);
        }

        if (dimensions.Any(length => length < 0))
        {
            throw InputFile.Damaged($"{path} has a negative size");
        }

        var rows = dimensions.Count > 0 ? dimensions[0] : 1;
        var columns = dimensions.Skip(1).Aggregate(1.0, (product, length) => product * length);
        if (!isGrid)
        {
            InputLimits.Check($"the length of {path}", (long)(rows * columns), InputLimits.VariableLength);
        }
        else if (dimensions.Skip(2).Any(length => length != 1))
        {
            throw new UnusableInputException($"{path} is {string.Join(" by ", dimensions.Take(8))}, and only two dimensions (bins by traces) can be read.");
        }
        else
        {
            InputLimits.CheckGrid(path, rows, (long)columns);
        }

        return ((int)rows, (int)columns);
    }
}
