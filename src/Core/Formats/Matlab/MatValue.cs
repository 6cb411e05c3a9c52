using IcePipeline.Common;

namespace IcePipeline.Formats.Matlab;

/// <summary>A MATLAB value, from a file of either version.</summary>
internal abstract record MatValue;

/// <summary>The class that numbers are written as. The values are those of the version 5 format.</summary>
internal enum MatClass
{
    Double = 6,
    UInt8 = 9,
    UInt16 = 11,
}

/// <summary>Numbers, column after column. Dimensions past the second count as more columns; imaginary parts are dropped.</summary>
internal sealed record MatNumbers(int Rows, int Columns, double[] Values, MatClass Class = MatClass.Double) : MatValue
{
    public double this[int row, int column] => Values[column * Rows + row];

    public static MatNumbers Row(params double[] values) => new(1, values.Length, values);

    public static MatNumbers Column(params double[] values) => new(values.Length, 1, values);
}

/// <summary>A large matrix in single precision.</summary>
/// <param name="ByColumn">One row for each of MATLAB's columns, which for an echogram is one row a trace.</param>
/// <param name="WasComplex">The file held complex numbers, and these are their squared magnitudes.</param>
internal sealed record MatGrid(Raster ByColumn, bool WasComplex = false) : MatValue;

internal sealed record MatText(string Text) : MatValue;

/// <summary>A cell array, column after column. A struct array is read as a cell array of its elements.</summary>
internal sealed record MatCell(IReadOnlyList<MatValue> Items) : MatValue;

/// <summary>A struct array that has fields but no elements. It is only written.</summary>
internal sealed record MatEmptyStruct(IReadOnlyList<string> Fields) : MatValue;

/// <summary>What was not asked for, or is not read: sparse arrays, objects and function handles.</summary>
internal sealed record MatSkipped : MatValue;

/// <summary>A struct, or the variables of a file. Each accessor gives null for a field that is absent or of another kind.</summary>
internal sealed record MatStruct(OrderedDictionary<string, MatValue> Fields) : MatValue
{
    public static MatStruct Of(params (string Name, MatValue Value)[] fields) =>
        new(new OrderedDictionary<string, MatValue>(fields.Select(field => KeyValuePair.Create(field.Name, field.Value))));

    public MatValue? this[string name] => Fields.GetValueOrDefault(name);

    public double[]? Numbers(string name) => this[name] is MatNumbers { Values.Length: > 0 } numbers ? numbers.Values : null;

    public MatGrid? Grid(string name) => this[name] as MatGrid;

    public string? Text(string name) => this[name] is MatText { Text.Length: > 0 } text ? text.Text : null;
}
