//! Writes small ASCII FBX files, of version 7.4.

use std::fmt::Display;

use glam::Mat4;

const TICKS_A_SECOND: f64 = 46_186_158_000.0;
/// The flags of a key that is joined to the next by a straight line.
const LINEAR: u32 = 4;

/// An object's number. The scene's root is 0.
pub type Id = usize;

pub struct Fbx {
    settings: String,
    objects: Vec<String>,
    connections: String,
}

pub fn vector(name: &str, [x, y, z]: [f32; 3]) -> String {
    format!("P: \"{name}\", \"Vector3D\", \"Vector\", \"A\",{x},{y},{z}\n")
}

pub fn number(name: &str, value: impl Display) -> String {
    format!("P: \"{name}\", \"Number\", \"\", \"A\",{value}\n")
}

fn properties(lines: &[String]) -> String {
    format!("Properties70: {{\n{}}}\n", lines.concat())
}

fn array(name: &str, items: impl IntoIterator<Item = impl Display>) -> String {
    let items = Vec::from_iter(items.into_iter().map(|item| item.to_string()));
    format!("{name}: *{} {{\na: {}\n}}\n", items.len(), items.join(","))
}

fn ticks(seconds: f64) -> i64 {
    (seconds * TICKS_A_SECOND) as i64
}

impl Fbx {
    /// Y up and centimetres, as Maya writes.
    pub fn new() -> Self {
        Self::with_space([0, 1, 2], 1, 1.0)
    }

    /// Z up and inches, as 3ds Max writes.
    pub fn z_up_in_inches() -> Self {
        Self::with_space([0, 2, 1], -1, 2.54)
    }

    fn with_space([right, up, front]: [u8; 3], front_sign: i8, centimetres: f32) -> Self {
        let settings = properties(&[
            number("CoordAxis", right) + &number("CoordAxisSign", 1),
            number("UpAxis", up) + &number("UpAxisSign", 1),
            number("FrontAxis", front) + &number("FrontAxisSign", front_sign),
            number("UnitScaleFactor", centimetres),
        ]);
        Self { settings, objects: Vec::new(), connections: String::new() }
    }

    fn object(&mut self, kind: &str, name: &str, class: &str, body: &str) -> Id {
        let id = self.objects.len() + 1;
        self.objects.push(format!("{kind}: {id}, \"{kind}::{name}\", \"{class}\" {{\n{body}}}\n"));
        id
    }

    fn connect(&mut self, child: Id, parent: Id) -> Id {
        self.connections += &format!("C: \"OO\",{child},{parent}\n");
        child
    }

    fn connect_to(&mut self, child: Id, parent: Id, property: &str) {
        self.connections += &format!("C: \"OP\",{child},{parent}, \"{property}\"\n");
    }

    pub fn node(&mut self, name: &str, parent: Id, lines: &[String]) -> Id {
        let lines = [lines, &[number("RotationActive", 1)]].concat();
        let node = self.object("Model", name, "LimbNode", &properties(&lines));
        self.connect(node, parent)
    }

    /// Gives the node a square, from the origin to (100, 100, 0). Its normals face −Z, against its
    /// winding.
    pub fn square(&mut self, node: Id) -> Id {
        let body = array("Vertices", [0, 0, 0, 100, 0, 0, 100, 100, 0, 0, 100, 0])
            + &array("PolygonVertexIndex", [0, 1, 2, -4])
            + "LayerElementNormal: 0 {\nMappingInformationType: \"AllSame\"\n"
            + &array("Normals", [0, 0, -1])
            + "}\n";
        let mesh = self.object("Geometry", "", "Mesh", &body);
        self.connect(mesh, node)
    }

    pub fn paint(&mut self, node: Id, color: [f32; 3]) {
        let body = "ShadingModel: \"lambert\"\n".to_owned();
        let body = body + &properties(&[vector("DiffuseColor", color)]);
        let material = self.object("Material", "", "", &body);
        self.connect(material, node);
    }

    /// Each bone comes with its inverse bind matrix, and the vertex that it moves.
    pub fn skin(&mut self, mesh: Id, bones: &[(Id, Mat4, u32)]) {
        let skin = self.object("Deformer", "", "Skin", "");
        self.connect(skin, mesh);
        for &(bone, inverse_bind, vertex) in bones {
            let body = array("Indexes", [vertex])
                + &array("Weights", [1])
                + &array("Transform", inverse_bind.to_cols_array())
                + &array("TransformLink", inverse_bind.inverse().to_cols_array());
            let cluster = self.object("Deformer", "", "Cluster", &body);
            self.connect(cluster, skin);
            self.connect(bone, cluster);
        }
    }

    /// A blend shape that moves the first vertex 50 along Z.
    pub fn shape(&mut self, mesh: Id, percent: f32) -> Id {
        let body = array("Indexes", [0]) + &array("Vertices", [0, 0, 50]);
        let shape = self.object("Geometry", "", "Shape", &body);
        let body = properties(&[number("DeformPercent", percent)]) + &array("FullWeights", [100]);
        let channel = self.object("Deformer", "", "BlendShapeChannel", &body);
        let deformer = self.object("Deformer", "", "BlendShape", "");
        self.connect(deformer, mesh);
        self.connect(shape, channel);
        self.connect(channel, deformer)
    }

    /// Gives the take's one layer.
    pub fn take(&mut self, name: &str, [start, end]: [f64; 2]) -> Id {
        let body =
            properties(&[number("LocalStart", ticks(start)), number("LocalStop", ticks(end))]);
        let take = self.object("AnimationStack", name, "", &body);
        let layer = self.object("AnimationLayer", "", "", "");
        self.connect(layer, take)
    }

    /// Keys one axis of a property, such as `Lcl Rotation|X`, with times and values.
    pub fn key(&mut self, layer: Id, object: Id, path: &str, keys: &[(f64, f32)]) {
        self.key_with(layer, object, path, keys, "");
    }

    /// As `key`, with more lines for the curve.
    pub fn key_with(&mut self, layer: Id, object: Id, path: &str, keys: &[(f64, f32)], more: &str) {
        let (property, axis) = path.split_once('|').unwrap_or((path, path));
        let body = array("KeyTime", keys.iter().map(|key| ticks(key.0)))
            + &array("KeyValueFloat", keys.iter().map(|key| key.1))
            + &array("KeyAttrFlags", [LINEAR])
            + &array("KeyAttrDataFloat", [0; 4])
            + &array("KeyAttrRefCount", [keys.len()]);
        let curve = self.object("AnimationCurve", "", "", &(body + more));
        let rest = u8::from(property == "Lcl Scaling");
        let rests = ["d|X", "d|Y", "d|Z"].map(|axis| number(axis, rest));
        let value = self.object("AnimationCurveNode", "", "", &properties(&rests));
        self.connect(value, layer);
        self.connect_to(value, object, property);
        self.connect_to(curve, value, &format!("d|{axis}"));
    }

    pub fn text(&self) -> String {
        let (Self { settings, connections, .. }, objects) = (self, self.objects.concat());
        format!(
            "; FBX 7.4.0 project file\nFBXHeaderExtension: {{\nFBXVersion: 7400\n}}\n\
             GlobalSettings: {{\n{settings}}}\nObjects: {{\n{objects}}}\n\
             Connections: {{\n{connections}}}\n"
        )
    }
}
