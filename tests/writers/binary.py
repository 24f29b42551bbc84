"""Writers for the formats that no installed library writes, each following the format's specification."""

import struct

import h5py
import numpy as np

PATIENT = "X F 02-MAY-1951 Secret_Name"
GDF_TYPES = {"<i2": 3, "<i4": 5, "<f4": 16}


def gdf_bytes(sample, version=2.2, dtypes=None, extra_header=b"", events=None, digital=None):
    """Records of one second, at 0.01 µV per step. `events` holds (sample, code, length)."""
    count, rate = len(sample.channels), sample.rate_hz
    dtypes = dtypes or ["<i2"] * count
    digital = np.round(sample.signal_uv * 100) if digital is None else digital
    n_records = digital.shape[1] // rate
    is_old = version < 1.9

    fixed = bytearray(f"GDF {version:.2f}{PATIENT}".encode().ljust(256, b"\0"))
    n_blocks = 1 + count + len(extra_header) // 256
    struct.pack_into("<q" if is_old else "<H", fixed, 184, n_blocks * 256 if is_old else n_blocks)
    duration = struct.pack("<d", 1.0) if version >= 2.21 else struct.pack("<II", 1, 1)
    fixed[236:256] = struct.pack("<q", n_records) + duration + struct.pack("<I", count)

    def each(value, dtype):
        return np.full(count, value, dtype).tobytes()

    digital_type = "<i8" if is_old else "<f8"
    channels = [
        np.array(sample.channels, "S16").tobytes(),
        bytes(80 * count),
        each("uV", "S8") if is_old else bytes(6 * count) + each(4275, "<u2"),
        *(each(-327.67, "<f8"), each(327.67, "<f8"), each(-32767, digital_type), each(32767, digital_type)),
        bytes(80 * count),
        each(rate, "<u4"),
        each([GDF_TYPES[dtype] for dtype in dtypes], "<u4"),
        bytes(32 * count),
    ]
    records = [
        row[start : start + rate].astype(dtype).tobytes()
        for start in range(0, n_records * rate, rate)
        for row, dtype in zip(digital, dtypes, strict=True)
    ]
    events = events or [(cue, code, 1) for cue, code in zip(sample.cues, sample.codes, strict=True)]
    positions, codes, lengths = np.array(events).T
    if is_old:
        table = b"\3" + rate.to_bytes(3, "little") + struct.pack("<I", len(events))
    else:
        table = b"\3" + len(events).to_bytes(3, "little") + struct.pack("<f", rate)
    columns = ((positions + 1, "<u4"), (codes, "<u2"), (codes * 0, "<u2"), (lengths, "<u4"))
    table += b"".join(column.astype(dtype).tobytes() for column, dtype in columns)
    return b"".join([fixed, *channels, extra_header, *records, table])


def bci2000_bytes(sample, states, digital=None, gain="0.01muV"):
    """Version 1.1, at 0.01 µV per step above an offset of 5. Each state takes 12 bits."""
    digital = np.round(sample.signal_uv * 100) + 5 if digital is None else digital
    count, n_bytes = len(sample.channels), -(-12 * len(states) // 8)
    lines = [
        "[ State Vector Definition ] ",
        *(f"{name} 12 0 {12 * place // 8} {12 * place % 8}" for place, name in enumerate(states)),
        "[ Parameter Definition ] ",
        f"Source:Signal%20Properties float SamplingRate= {sample.rate_hz}Hz 256Hz 1 % // sample rate",
        f"Source:Signal%20Properties list ChannelNames= {count} {' '.join(sample.channels)} % % % // names",
        f"Source:Signal%20Properties floatlist SourceChOffset= {count}{' 5' * count} 0 % % // offsets",
        f"Source:Signal%20Properties floatlist SourceChGain= {count}{f' {gain}' * count} 1 % % // gains",
        "Storage:Session string SubjectName= Secret_Name Name % % // subject alias",
    ]
    first = f"BCI2000V= 1.1 HeaderLen= {{:6}} SourceCh= {count} StatevectorLen= {n_bytes} DataFormat= int16"
    header = "\r\n".join([first, *lines, "", ""])
    vectors = sum(np.asarray(values, "<i8") << 12 * place for place, values in enumerate(states.values()))
    parts = np.ascontiguousarray(digital.T, "<i2").view("u1"), vectors[:, None].view("u1")[:, :n_bytes]
    return header.format(len(header.format(0))).encode() + np.hstack(parts).tobytes()


def neuroscan_bytes(sample, dtype="<i2", digital=None, counts_samples=True):
    """At 0.01 µV per step, with events of type 2."""
    digital = np.round(sample.signal_uv * 100) if digital is None else digital
    data = digital.T.astype(dtype).tobytes()
    count, n_samples = digital.shape
    start = 900 + 75 * count
    header = bytearray(b"Version 3.0".ljust(121, b"\0") + b"Secret_Name").ljust(start, b"\0")
    fields = ("<H", 370, count), ("<H", 376, sample.rate_hz), ("<i", 864, n_samples * counts_samples)
    for code, place, value in (*fields, ("<i", 886, start + len(data))):
        struct.pack_into(code, header, place, value)
    for row, name in enumerate(sample.channels):
        layout = name.encode(), np.cos(row), np.sin(row), 204.8, 0.01
        struct.pack_into("<10s9xff32xf8xf", header, 900 + 75 * row, *layout)
    # An event gives the place in the file at which its sample ends.
    ends = start + (sample.cues + 1) * (len(data) // n_samples)
    events = b"".join(struct.pack("<H2xl11x", *each) for each in zip(sample.codes, ends, strict=True))
    return bytes(header) + data + struct.pack("<Bll", 2, len(events), 0) + events


def xdf_bytes(streams):
    """Each stream is a dict of name, type, rate, times and values, and may have channels and unit."""

    def length(number):
        return b"\4" + struct.pack("<I", number)

    def chunk(tag, content):
        return length(len(content) + 2) + struct.pack("<H", tag) + content

    parts = [b"XDF:", chunk(1, b"<info><version>1.0</version></info>")]
    for number, stream in enumerate(streams, start=1):
        identity, is_text = struct.pack("<I", number), isinstance(stream["values"][0], str)
        channels = "".join(
            f"<channel><label>{name}</label><unit>{stream.get('unit', '')}</unit></channel>"
            for name in stream.get("channels", ())
        )
        header = (
            f"<info><name>{stream['name']}</name><type>{stream['type']}</type>"
            f"<channel_count>{1 if is_text else len(stream['values'][0])}</channel_count>"
            f"<nominal_srate>{stream['rate']}</nominal_srate>"
            f"<channel_format>{'string' if is_text else 'float32'}</channel_format>"
            f"<desc><channels>{channels}</channels></desc></info>"
        )
        samples = [
            b"\x08"
            + struct.pack("<d", time)
            + (
                length(len(value.encode())) + value.encode()
                if is_text
                else np.asarray(value, "<f4").tobytes()
            )
            for time, value in zip(stream["times"], stream["values"], strict=True)
        ]
        parts += [
            chunk(2, identity + header.encode()),
            chunk(3, identity + length(len(samples)) + b"".join(samples)),
            chunk(4, identity + struct.pack("<dd", stream["times"][0], 0.0)),
            chunk(6, identity + b"<info><sample_count>%d</sample_count></info>" % len(samples)),
        ]
    return b"".join(parts)


def save_matlab73(path, variables):
    """Dicts become structs, lists of dicts arrays of structs, and other lists cells."""
    with h5py.File(path, "w", userblock_size=512) as file:
        store = file.create_group("#refs#")

        def references(items):
            return np.array([[put(store, str(len(store)), item).ref] for item in items], h5py.ref_dtype)

        def put(group, name, value):
            if isinstance(value, dict):
                node, kind = group.create_group(name), "struct"
                for key, item in value.items():
                    put(node, key, item)
            elif isinstance(value, list) and isinstance(value[0], dict):
                node, kind = group.create_group(name), "struct"
                for key in value[0]:
                    node[key] = references([item[key] for item in value])
            elif isinstance(value, list):
                node, kind = group.create_dataset(name, (len(value), 1), h5py.ref_dtype), "cell"
                node[:] = references(value)
            elif isinstance(value, str):
                node, kind = group.create_dataset(name, data=np.uint16([list(map(ord, value))]).T), "char"
            else:
                array = np.atleast_2d(value)
                node = group.create_dataset(name, data=array.T)
                kind = {"float64": "double", "float32": "single"}.get(array.dtype.name, array.dtype.name)
            node.attrs["MATLAB_class"] = np.bytes_(kind)
            return node

        for name, value in variables.items():
            put(file, name, value)
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
