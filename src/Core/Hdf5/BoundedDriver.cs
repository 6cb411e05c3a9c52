using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace IcePipeline.Hdf5;

/// <summary>
/// PureHDF makes an array of whatever length a file states before it reads into it, so one wrong byte can cost gigabytes.
/// All such arrays come from its driver's ReadBytes. That class is internal, so the override that checks the length is emitted.
/// </summary>
internal static class BoundedDriver
{
    private static readonly Type Stock = typeof(H5File).Assembly.GetType("PureHDF.VFD.H5StreamDriver", throwOnError: true)!;
    private static readonly Type Bounded = Emit();

    private static readonly MethodInfo OpenWithDriver =
        typeof(NativeFile).GetMethod("InternalOpen", BindingFlags.Static | BindingFlags.NonPublic, [Stock.BaseType!, typeof(string), typeof(bool), typeof(H5ReadOptions)])!;

    public static NativeFile Open(Stream stream) => (NativeFile)OpenWithDriver.Invoke(null, [Activator.CreateInstance(Bounded, stream, false), "", false, null])!;

    public static int Checked(int count, long fileLength) =>
        count >= 0 && count <= fileLength ? count : throw InputFile.Damaged("one of its HDF5 structures claims more bytes than the file has");

    private static Type Emit()
    {
        var grants = new[] { Stock, typeof(BoundedDriver) }.Select(type =>
            new CustomAttributeBuilder(typeof(IgnoresAccessChecksToAttribute).GetConstructors()[0], [type.Assembly.GetName().Name]));
        var driver = AssemblyBuilder.DefineDynamicAssembly(new AssemblyName(nameof(BoundedDriver)), AssemblyBuilderAccess.Run, grants)
            .DefineDynamicModule(nameof(BoundedDriver)).DefineType(nameof(BoundedDriver), TypeAttributes.Sealed, Stock);

        // BoundedDriver(Stream stream, bool leaveOpen) : base(stream, leaveOpen)
        Type[] parameters = [typeof(Stream), typeof(bool)];
        var code = driver.DefineConstructor(MethodAttributes.Public, CallingConventions.Standard, parameters).GetILGenerator();
        Array.ForEach([OpCodes.Ldarg_0, OpCodes.Ldarg_1, OpCodes.Ldarg_2], code.Emit);
        code.Emit(OpCodes.Call, Stock.GetConstructor(parameters)!);
        code.Emit(OpCodes.Ret);

        // override byte[] ReadBytes(int count) => base.ReadBytes(Checked(count, Length))
        var readBytes = Stock.GetMethod("ReadBytes")!;
        code = driver.DefineMethod(readBytes.Name, MethodAttributes.Public | MethodAttributes.Virtual | MethodAttributes.HideBySig, typeof(byte[]), [typeof(int)]).GetILGenerator();
        Array.ForEach([OpCodes.Ldarg_0, OpCodes.Ldarg_1, OpCodes.Ldarg_0], code.Emit);
        code.Emit(OpCodes.Callvirt, Stock.GetProperty("Length")!.GetMethod!);
        code.Emit(OpCodes.Call, typeof(BoundedDriver).GetMethod(nameof(Checked))!);
        code.Emit(OpCodes.Call, readBytes);
        code.Emit(OpCodes.Ret);
        return driver.CreateType();
    }
}
