using IcePipeline.Common;
using IcePipeline.Formats.Hdf5;
using PureHDF;
using PureHDF.VOL.Native;

namespace IcePipeline.Formats.Matlab;

/// <summary>Reads version 7.3, which is HDF5 with MATLAB's classes in attributes and its dimensions reversed.</summary>
internal sealed class Mat73Reader(Hdf5File file, MatSelection selection, MatBudget budget)
{
    private static readonly string?[] NumberClasses = [null, "double", "single", "logical", "int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"];

    public static MatStruct Read(byte[] bytes, MatSelection selection)
    {
        using var file = new Hdf5File(bytes, MatFile.Hdf5Offset);
        return new Mat73Reader(file, selection, new MatBudget(bytes.Length)).ReadFields(file.Root, "", 0);
    }

    private MatStruct ReadFields(IH5Group group, string prefix, int depth)
    {
        var fields = new OrderedDictionary<string, MatValue>();
        foreach (var child in group.Children().Where(child => !child.Name.StartsWith('#')))
        {
            budget.Enter(depth);
            fields[child.Name] = selection.Wants(prefix + child.Name) ? ReadValue(child, prefix + child.Name, depth) : new MatSkipped();
        }

        return new MatStruct(fields);
    }

    // A struct array is stored as one array of references a field; these have no class of their own, as cells do.
    private MatValue ReadStruct(IH5Group group, string path, int depth)
    {
        var byField = ReadFields(group, path + ".", depth + 1);
        if (group.Children().FirstOrDefault() is not IH5Dataset { Type.Class: H5DataTypeClass.Reference } first || first.Text("MATLAB_class") is not null)
        {
            return byField;
        }

        var count = byField.Fields.Values.OfType<MatCell>().Select(cell => cell.Items.Count).DefaultIfEmpty().Min();
        return new MatCell([.. Enumerable.Range(0, count).Select(index =>
            new MatStruct(new(byField.Fields.Select(field => KeyValuePair.Create(field.Key, field.Value is MatCell cell ? cell.Items[index] : field.Value)))))]);
    }

    private MatValue ReadValue(IH5Object item, string path, int depth)
    {
        var matlabClass = item is IH5UnresolvedLink ? throw InputFile.Damaged($"{path} is a link that leads nowhere") : item.Text("MATLAB_class");
        if (item is not NativeDataset dataset)
        {
            return item is IH5Group group && matlabClass is null or "struct" ? ReadStruct(group, path, depth) : new MatSkipped();
        }

        file.CheckStoredWithin(dataset);
        var (isGrid, isEmpty) = (selection.WantsGrid(path), dataset.Number("MATLAB_empty") > 0);
        long[] dimensions = isEmpty ? [.. Hdf5Numbers.Read<double>(dataset, 64).Select(length => (long)length), 0] : [.. dataset.Space.Dimensions.Reverse().Select(length => (long)length)];
        var (rows, columns) = MatBudget.Shape(path, isEmpty && dimensions is [0, var width, 0] ? [0, width] : dimensions, isGrid);
        var count = rows * columns;
        budget.AddGrid(path, isGrid ? count : 0);
        budget.Spend((long)count * (isGrid ? sizeof(float) : sizeof(double)));
        return matlabClass switch
        {
            "cell" or "struct" when isEmpty => new MatCell([]),
            _ when dataset.Type.Class == H5DataTypeClass.Reference => ReadCell(dataset, path, count, depth),
            "char" => new MatText(string.Concat(Values<double>().Select(unit => (char)unit))),
            "canonical empty" => new MatNumbers(0, 0, []),
            _ when !NumberClasses.Contains(matlabClass) || !Hdf5Numbers.CanRead(dataset) => new MatSkipped(),
            _ when isGrid => new MatGrid(new Raster(columns, rows, Values<float>()), Hdf5Numbers.IsComplex(dataset)),
            _ => new MatNumbers(rows, columns, Values<double>()),
        };

        T[] Values<T>()
            where T : unmanaged, System.Numerics.IFloatingPoint<T> => count == 0 ? [] : Hdf5Numbers.Read<T>(dataset, count, complexAsPower: isGrid);
    }

    private MatCell ReadCell(NativeDataset dataset, string path, int count, int depth)
    {
        InputLimits.Check($"the length of {path}", count, InputLimits.Items);
        return new MatCell([.. dataset.Read<NativeObjectReference1[]>().Select(reference =>
        {
            budget.Enter(depth + 1);
            return ReadValue(file.Root.Get(reference), path, depth + 1);
        })]);
    }
}
